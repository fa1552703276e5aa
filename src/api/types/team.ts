import { teams } from '../../service/teams.js';
import { builder } from '../builder.js';
import { entity } from '../entity.js';

export const TeamType = entity('Team', {
  description: 'The owner of sources, workloads, searches and view sets. It reaches nothing of any other team.',
  byIds: ({ pool }, teamId, ids) => teams.byIds(pool, teamId, ids),
  listField: 'teams',
  list: ({ pool }, teamId, page) => teams.page(pool, teamId, page),
});

builder.objectFields(TeamType, (t) => ({ name: t.exposeString('name', { description: 'Unique among teams.' }) }));

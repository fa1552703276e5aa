import { createTeam, deleteTeam, renameTeam, teams } from '../../service/access/teams.js';
import { scopeOf } from '../access/caller.js';
import { needs } from '../access/field-access.js';
import { builder } from '../schema/builder.js';
import { entity } from '../schema/entity.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';

export const TEAM_ID = 'The id of a `Team`.';
const NAME = 'Unique among teams.';

export const TeamType = entity('Team', {
  description: 'An owner of records, which reaches nothing of another. The admin token sees all, any other its own.',
  reads: {
    byIds: ({ service, caller }, ids) => teams.byIds(service.pool, scopeOf(caller), ids),
    page: ({ service, caller }, request) => teams.page(service.pool, scopeOf(caller), request),
  },
  listField: 'teams',
  filters: (arg) => ({ name: arg.string({ description: 'Only the one with exactly this name.' }) }),
});

builder.objectFields(TeamType, (t) => ({ name: t.exposeString('name', { description: NAME }) }));

const CreateTeamInput = builder.inputType('CreateTeamInput', {
  description: 'A new team.',
  fields: (t) => ({ name: t.string({ required: true, description: NAME }) }),
});

const UpdateTeamInput = builder.inputType('UpdateTeamInput', {
  description: 'A team and its new name.',
  fields: (t) => ({
    teamId: t.id({ required: true, description: TEAM_ID }),
    name: t.string({ required: true, description: NAME }),
  }),
});

const DeleteTeamInput = builder.inputType('DeleteTeamInput', {
  description: 'Names a team.',
  fields: (t) => ({ teamId: t.id({ required: true, description: TEAM_ID }) }),
});

const CreateTeamPayload = payloadType('createTeam', 'team', TeamType);
const UpdateTeamPayload = payloadType('updateTeam', 'team', TeamType);
const DeleteTeamPayload = deletionPayloadType('deleteTeam', TeamType);

builder.mutationFields((t) => ({
  createTeam: t.field({
    type: CreateTeamPayload,
    description: 'Makes a team, with no token yet. It needs the admin token.',
    extensions: needs('ADMIN'),
    args: { input: t.arg({ type: CreateTeamInput, required: true, description: 'The team to make.' }) },
    resolve: (_root, { input }, { service }) => createTeam(service, input.name),
  }),
  updateTeam: t.field({
    type: UpdateTeamPayload,
    description: 'Renames a team other than `local`. Its tokens stay valid. It needs the admin token.',
    extensions: needs('ADMIN'),
    args: { input: t.arg({ type: UpdateTeamInput, required: true, description: 'The team to rename.' }) },
    resolve: (_root, { input }, { service }) => renameTeam(service, localId(TeamType, input.teamId), input.name),
  }),
  deleteTeam: t.field({
    type: DeleteTeamPayload,
    description: 'Deletes a team with its tokens. Refused while it owns anything else. It needs the admin token.',
    extensions: needs('ADMIN'),
    args: { input: t.arg({ type: DeleteTeamInput, required: true, description: 'The team to delete.' }) },
    resolve: (_root, { input }, { service }) => deleteTeam(service, localId(TeamType, input.teamId)),
  }),
}));

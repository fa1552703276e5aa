import type { Caller } from '../access/caller.js';
import { builder } from '../schema/builder.js';
import { TeamType } from './team.js';
import { RoleType } from './token.js';

const ViewerType = builder.objectRef<Caller>('Viewer').implement({
  description: 'Whom a request stands for.',
  fields: (t) => ({
    team: t.expose('teamId', { type: TeamType, description: 'For the admin token, and without tokens, `local`.' }),
    role: t.field({
      type: RoleType,
      description: 'For the admin token, and without tokens, `WRITER`.',
      resolve: ({ rank }) => (rank === 'ADMIN' ? 'WRITER' : rank),
    }),
    isAdmin: t.boolean({
      description: 'Whether the admin token was sent, which manages all teams and tokens.',
      resolve: ({ rank }) => rank === 'ADMIN',
    }),
    tokensRequired: t.boolean({
      description: 'Whether the service has an admin token, and so answers no request without a token.',
      resolve: (_caller, _args, { service }) => service.settings.adminToken !== undefined,
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    type: ViewerType,
    description: 'The caller. With a missing or bad token, the request has HTTP status 401 instead.',
    resolve: (_root, _args, { caller }) => caller,
  }),
);

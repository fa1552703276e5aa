import { createToken, type NewToken, ROLES, revokeToken, tokens } from '../../service/access/tokens.js';
import type { Payload } from '../../service/user-errors.js';
import { hasRank, requireRank, scopeOf } from '../access/caller.js';
import { Denial } from '../access/denial.js';
import { builder } from '../schema/builder.js';
import { describedEnum } from '../schema/described-enum.js';
import { entity } from '../schema/entity.js';
import { localId } from '../schema/ids.js';
import { payloadType } from '../schema/payload.js';
import { TEAM_ID, TeamType } from './team.js';
import { UserErrorType } from './user-error.js';

const LABEL = 'A note for people, such as where the token is used.';
const UNLESS_REFUSED = 'Null if there are `userErrors`.';

export const RoleType = describedEnum('Role', 'What a token may do within its team.', ROLES, {
  READER: 'Queries, subscriptions and downloads. It is what an app server needs.',
  WRITER: "Mutations and uploads as well. It makes readers' tokens, and lists and revokes all of its team.",
});

const TokenType = entity('Token', {
  description: "What is kept of a token. The admin token sees all, a writer its team's, and a reader none.",
  reads: {
    byIds: async ({ service, caller }, ids) =>
      hasRank(caller, 'WRITER') ? tokens.byIds(service.pool, scopeOf(caller), ids) : ids.map(() => null),
    page: ({ service, caller }, { filter: { teamId, revoked } = {}, ...request }) => {
      requireRank(caller, 'WRITER', 'tokens');
      const filter = { revoked, teamId: typeof teamId === 'string' ? localId(TeamType, teamId) || '0' : null };
      return tokens.page(service.pool, scopeOf(caller), { ...request, filter });
    },
  },
  listField: 'tokens',
  filters: (arg) => ({
    teamId: arg.id({ description: 'Only those of this `Team`.' }),
    revoked: arg.boolean({ description: 'Only those that have been revoked, or only those that have not.' }),
  }),
});

builder.objectFields(TokenType, (t) => ({
  team: t.expose('teamId', { type: TeamType, description: 'The team that it acts for.' }),
  role: t.expose('role', { type: RoleType, description: 'What it may do.' }),
  label: t.exposeString('label', { nullable: true, description: LABEL }),
  ending: t.exposeString('ending', { description: 'Its last four characters, to know it by.' }),
  revokedAt: t.expose('revokedAt', { type: 'DateTime', nullable: true, description: 'Null while it is valid.' }),
}));

const CreateTokenInput = builder.inputType('CreateTokenInput', {
  description: 'Whom a new token stands for.',
  fields: (t) => ({
    teamId: t.id({ required: true, description: TEAM_ID }),
    role: t.field({ type: RoleType, required: true, description: 'What it may do.' }),
    label: t.string({ description: LABEL }),
  }),
});

const RevokeTokenInput = builder.inputType('RevokeTokenInput', {
  description: 'Names a token.',
  fields: (t) => ({ tokenId: t.id({ required: true, description: 'The id of a `Token`, not the token itself.' }) }),
});

const CreateTokenPayload = builder.objectRef<Payload<NewToken>>('CreateTokenPayload').implement({
  description: 'The result of `createToken`.',
  fields: (t) => ({
    token: t.string({
      nullable: true,
      description: `The secret, shown this once: the service keeps only its hash. ${UNLESS_REFUSED}`,
      resolve: ({ value }) => value?.secret,
    }),
    details: t.field({
      type: TokenType,
      nullable: true,
      description: `What is kept of it. ${UNLESS_REFUSED}`,
      resolve: ({ value }) => value?.record,
    }),
    userErrors: t.expose('userErrors', { type: [UserErrorType], description: 'Every mistake found in the input.' }),
  }),
});

const RevokeTokenPayload = payloadType('revokeToken', 'details', TokenType);

builder.mutationFields((t) => ({
  createToken: t.field({
    type: CreateTokenPayload,
    description: 'Makes a token. The admin token makes any, and a writer makes readers of its own team.',
    args: { input: t.arg({ type: CreateTokenInput, required: true, description: 'The token to make.' }) },
    resolve: (_root, { input }, { service, caller }) => {
      // Whoever reaches the port now would hold a valid token once the service is locked.
      if (!service.settings.adminToken) throw new Denial('FORBIDDEN', 'Tokens need VIEWSMITH_ADMIN_TOKEN to be set.');
      // Otherwise a leaked writer's token could outlive its revocation through another.
      if (input.role === 'WRITER') requireRank(caller, 'ADMIN', "Making a writer's token");
      return createToken(service, scopeOf(caller), { ...input, teamId: localId(TeamType, input.teamId) });
    },
  }),
  revokeToken: t.field({
    type: RevokeTokenPayload,
    description: 'Ends a token for good, with its subscriptions and uploads. One that is revoked is left as it is.',
    args: { input: t.arg({ type: RevokeTokenInput, required: true, description: 'The token to revoke.' }) },
    resolve: (_root, { input }, { service, caller }) =>
      revokeToken(service, scopeOf(caller), localId(TokenType, input.tokenId)),
  }),
}));

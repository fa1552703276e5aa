import { ROLES } from '../../service/tokens.js';
import { describedEnum } from '../described-enum.js';

export const RoleType = describedEnum('Role', 'What a token may do within its team.', ROLES, {
  READER: 'Queries, subscriptions and downloads. It is what an app server needs.',
  WRITER: 'Mutations and uploads as well.',
});

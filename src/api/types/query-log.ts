import type { LogSummary, UnusedLines } from '../../query/log/query-log.js';
import { builder } from '../schema/builder.js';
import { UserErrorCode } from './user-error.js';

const UnusedLinesType = builder.objectRef<UnusedLines>('UnusedLines').implement({
  description: 'The lines of a query log that could not be used, for one cause.',
  fields: (t) => ({
    code: t.expose('code', { type: UserErrorCode, description: 'The kind of cause, for programs.' }),
    message: t.exposeString('message', { description: 'The cause, for people.' }),
    lines: t.expose('lines', { type: 'BigInt', description: 'How many there are.' }),
    firstLine: t.expose('firstLine', { type: 'BigInt', description: 'The number of the first, from 1.' }),
  }),
});

export const QueryLogType = builder.objectRef<LogSummary>('QueryLog').implement({
  description: 'What became of the lines of a query log. The lines themselves are not kept.',
  fields: (t) => ({
    lines: t.expose('lines', { type: 'BigInt', description: 'All that are not blank.' }),
    unused: t.expose('unused', { type: [UnusedLinesType], description: 'The commonest cause first.' }),
  }),
});

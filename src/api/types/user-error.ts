import { INPUT_ERROR_CODES } from '../../rdf/input-error.js';
import type { UserError } from '../../service/user-errors.js';
import { builder } from '../schema/builder.js';
import { describedEnum } from '../schema/described-enum.js';

export const UserErrorCode = describedEnum('UserErrorCode', 'The kind of a mistake.', INPUT_ERROR_CODES, {
  SYNTAX: 'The text is not well-formed RDF or SPARQL.',
  UNSUPPORTED: 'The input is well-formed, but uses something that cannot be answered exactly.',
  INVALID_VALUE: 'A value is outside what its field allows.',
  NOT_FOUND: 'An id or a name refers to nothing.',
  CONFLICT: 'The input clashes with what exists, such as a name that is taken.',
  LIMIT_EXCEEDED: 'The input or its result is past a limit, which the message names.',
});

export const UserErrorType = builder.objectRef<UserError>('UserError').implement({
  description: 'A mistake in the input. A mutation reports all that it finds, and then changes nothing.',
  fields: (t) => ({
    code: t.expose('code', { type: UserErrorCode, description: 'The kind of mistake, for programs.' }),
    message: t.exposeString('message', { description: 'The cause, for people. It does not repeat the place.' }),
    path: t.exposeStringList('path', { description: 'The way into the input, such as `["queries", "3", "sparql"]`.' }),
    line: t.exposeInt('line', { nullable: true, description: 'The line in the text at `path`, from 1, if known.' }),
    column: t.exposeInt('column', { nullable: true, description: 'The column in that line, from 1, if known.' }),
  }),
});

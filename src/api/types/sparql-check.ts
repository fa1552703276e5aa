import { withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import type { Signature } from '../../service/threads/input-tasks.js';
import type { Payload } from '../../service/user-errors.js';
import { checkQuery } from '../../service/workloads/queries.js';
import { builder } from '../schema/builder.js';
import { COLUMNS, columnsOf, QueryForm } from './answer.js';
import { UserErrorType } from './user-error.js';

const SparqlCheckType = builder.objectRef<Payload<Signature>>('SparqlCheck').implement({
  description: 'Whether a workload could hold a query.',
  fields: (t) => ({
    errors: t.expose('userErrors', {
      type: [UserErrorType],
      description: 'Empty if it could. Otherwise the first mistake, with its line and column where it has a place.',
    }),
    form: t.field({
      type: QueryForm,
      nullable: true,
      description: 'The kind of answer that it has. Null if there are `errors`.',
      resolve: ({ value }) => value?.form,
    }),
    columns: t.stringList({
      nullable: true,
      description: `${COLUMNS} Null if there are \`errors\`.`,
      resolve: ({ value }) => value && columnsOf(value),
    }),
  }),
});

builder.queryField('checkSparql', (t) =>
  t.field({
    type: SparqlCheckType,
    description: 'Checks a query as `registerWorkload` does, and stores nothing.',
    args: {
      sparql: t.arg.string({ required: true, description: 'The text of the query.' }),
      parameters: t.arg.stringList({ description: 'Variables, without `?`, that the caller binds each time.' }),
      baseIri: t.arg.string({ description: 'What relative IRIs resolve against, until the query declares a BASE.' }),
    },
    resolve: (_root, { sparql, baseIri, parameters }, { service, teamId }) =>
      checkQuery({ teamId, signal: service.closed }, service.settings.limits, {
        sparql: withPrefixes(sparql, service.settings.prefixes),
        baseIri: baseIri ?? undefined,
        parameters: parameters ?? undefined,
      }),
  }),
);

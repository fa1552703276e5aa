import { type Answer, givesGraph } from '../../engine/results/answer.js';
import { writeNTriples } from '../../engine/results/formats.js';
import { QUERY_FORMS } from '../../query/algebra/algebra.js';
import type { Signature } from '../../service/threads/input-tasks.js';
import { builder } from '../schema/builder.js';
import { describedEnum } from '../schema/described-enum.js';
import { slice, sliceArguments } from '../schema/slice.js';

export const QueryForm = describedEnum('QueryForm', 'The kind of answer that a query has.', QUERY_FORMS, {
  SELECT: 'Rows of solutions.',
  ASK: 'Yes or no.',
  CONSTRUCT: "A graph made from the query's template.",
  DESCRIBE: 'The graph of the triples whose subject is one of the resources.',
});

export const COLUMNS = 'The columns, without `?`. ASK has none. A graph has `subject`, `predicate` and `object`.';

export function withoutMarks(variables: readonly string[]): string[] {
  return variables.map((variable) => variable.slice(1));
}

export function columnsOf(query: Signature): string[] {
  if (givesGraph(query)) return ['subject', 'predicate', 'object'];
  return query.form === 'ASK' ? [] : withoutMarks(query.variables);
}

export const AnswerType = builder.objectRef<Answer>('Answer').implement({
  description: 'The result of a query, inferences and duplicates included.',
  fields: (t) => ({
    form: t.expose('form', { type: QueryForm, description: "The query's form." }),
    variables: t.exposeStringList('variables', { description: COLUMNS }),
    rows: t.field({
      type: t.listRef(t.listRef('Term', { nullable: true })),
      description:
        'Every row, in no set order unless the query has ORDER BY. Null stands for an unbound variable. ' +
        'ASK has one empty row for yes, and a graph has a row for each triple.',
      args: sliceArguments(t.arg),
      resolve: ({ rows }, range) => slice(rows, range),
    }),
    rowCount: t.int({ description: 'The rows of the whole answer. Measured.', resolve: ({ rows }) => rows.length }),
    boolean: t.boolean({
      nullable: true,
      description: 'The answer to an ASK. Null for the other forms.',
      resolve: ({ form, rows }) => (form === 'ASK' ? rows.length > 0 : null),
    }),
    graph: t.string({
      nullable: true,
      description: 'The graph of a CONSTRUCT or a DESCRIBE, in N-Triples. Null for the other forms.',
      resolve: (answer) => (givesGraph(answer) ? [...writeNTriples(answer)].join('') : null),
    }),
  }),
});

export const ParameterInput = builder.inputType('ParameterInput', {
  description: "The value of one of a query's parameters.",
  fields: (t) => ({
    name: t.string({ required: true, description: 'The variable, without `?`.' }),
    value: t.field({ type: 'Term', description: 'It need not occur in the data. Give this or `values`.' }),
    values: t.field({ type: ['Term'], description: 'For a parameter that is a list.' }),
  }),
});

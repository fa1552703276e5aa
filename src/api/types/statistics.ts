import type { SearchStatistics } from '../../service/statistics/search-statistics.js';
import { builder } from '../schema/builder.js';
import { AtomType } from './conjunctive-query.js';

const AtomCountType = builder.objectRef<SearchStatistics['atoms'][number]>('AtomCount').implement({
  description: 'How many triples match one pattern.',
  fields: (t) => ({
    atom: t.expose('atom', {
      type: AtomType,
      description: 'The pattern. Its variables are `?s`, `?p`, `?o` and `?g`.',
    }),
    nonLiteral: t.exposeBoolean('nonLiteral', { description: 'Whether triples with a literal object are left out.' }),
    count: t.expose('rows', {
      type: 'BigInt',
      description: 'Distinct matches, inferred ones included except under PRE_REFORMULATION. Measured if `exact`.',
    }),
    exact: t.exposeBoolean('exact', { description: 'False if the count is estimated from a sample.' }),
    takenAt: t.field({
      type: 'DateTime',
      description: 'When the source was asked. A count that was kept is older than its search.',
      resolve: ({ takenAt }) => new Date(takenAt),
    }),
  }),
});

export const StatisticsType = builder.objectRef<SearchStatistics>('Statistics').implement({
  description: 'What a search knew of its source.',
  fields: (t) => ({
    atoms: t.expose('atoms', {
      type: [AtomCountType],
      description: "The workload's triple patterns, and all that come of making their constants variables.",
    }),
    requests: t.exposeInt('requests', {
      nullable: true,
      description: 'Requests that this search sent to an endpoint, retries included. Measured. Null for other sources.',
    }),
  }),
});

import type { QueryRewriting } from '../../query/rewriting.js';
import type { RecommendedView } from '../../search/outcome.js';
import { viewSparql, viewSql } from '../../service/recommendations/printed-views.js';
import type { RecommendationRecord } from '../../service/recommendations/recommendations.js';
import { builder } from '../schema/builder.js';
import { AtomType } from './conjunctive-query.js';
import { WorkloadQueryType } from './workload.js';

interface View extends RecommendedView {
  readonly record: RecommendationRecord;
  readonly index: number;
}

export function viewAt(record: RecommendationRecord, index: number): View {
  return { ...record.recommendation.views[index], record, index };
}

/** Indexes into the recommendation's views, each once, in order. */
export function viewsReadBy({ patterns }: QueryRewriting): number[] {
  const reads = patterns.flatMap(({ terms }) => terms.flatMap((term) => term.reads));
  return [...new Set(reads.map(({ view }) => view))].sort((a, b) => a - b);
}

/** For each view, the indexes of the queries that read it. Kept, since every view of a long list asks. */
const readersByRecord = new WeakMap<RecommendationRecord, number[][]>();

function readersOf({ record, index }: View): number[] {
  let readers = readersByRecord.get(record);
  if (!readers) {
    readers = record.recommendation.views.map(() => []);
    for (const [query, rewriting] of record.recommendation.rewritings.entries()) {
      for (const view of viewsReadBy(rewriting)) readers[view].push(query);
    }
    readersByRecord.set(record, readers);
  }
  return readers[index];
}

export const ViewType = builder.objectRef<View>('View').implement({
  description: 'A table to keep: the distinct rows of a join of triple patterns, inferences included.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Unique in the recommendation. Rewritings refer to it.' }),
    columns: t.exposeStringList('head', {
      description: 'The variables (`?name`) that it stores. With none, it only tells whether the atoms match.',
    }),
    atoms: t.expose('atoms', { type: [AtomType], description: 'The triple patterns that it joins.' }),
    nonLiteral: t.exposeStringList('nonLiteral', { description: 'Variables (`?name`) that must not match a literal.' }),
    counted: t.exposeBoolean('counted', {
      description: 'Whether each row also stores how many matches give it, because a query needs the duplicates.',
    }),
    queries: t.field({
      type: [WorkloadQueryType],
      description: 'The queries whose rewritings read it.',
      resolve: (view) => readersOf(view).map((query) => view.record.queries[query]),
    }),
    sparql: t.string({
      description: "Standard SPARQL that returns the rows from the source as it is. A counted view's count comes last.",
      resolve: (view) => viewSparql(view.record, view),
    }),
    sql: t.string({
      nullable: true,
      description:
        "The same as SQL over the source's tables in PostgreSQL, with terms in N-Triples syntax. Null for an endpoint.",
      resolve: (view) => viewSql(view.record, view),
    }),
    estimatedRows: t.exposeFloat('estimatedRows', { description: 'Its rows, as the cost model estimates them.' }),
    rowsMeasured: t.boolean({
      description: 'Whether the search counted the view at the source, so that `estimatedRows` is its real size.',
      resolve: (view) => view.rowsMeasured ?? false,
    }),
    estimatedRowsBeforeCount: t.float({
      description: 'Its rows, as estimated from the statistics that the search began with.',
      resolve: (view) => view.estimatedRowsBeforeCount ?? view.estimatedRows,
    }),
    estimatedBytes: t.exposeFloat('estimatedBytes', {
      description: "Its estimated size in bytes. Under CALIBRATED that is its share of the snapshot's file.",
    }),
  }),
});

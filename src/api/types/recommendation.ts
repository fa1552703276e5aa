import type { RecommendedRewriting } from '../../search/outcome.js';
import { adviceOf } from '../../search/report/advice.js';
import type { QueryReasons } from '../../search/report/plans.js';
import { reachOf } from '../../search/report/reach.js';
import { sqlScript } from '../../service/recommendations/printed-views.js';
import { type RecommendationRecord, recommendations } from '../../service/recommendations/recommendations.js';
import { schemaCopies, workloadCopies } from '../../service/searches/history.js';
import type { RegisteredQuery } from '../../service/workloads/queries.js';
import { rewritingSql } from '../../sources/sql/rewriting.js';
import { builder } from '../schema/builder.js';
import { entity, loadFrom, withinTeam } from '../schema/entity.js';
import { SchemaCopyType, WorkloadCopyType } from './copies.js';
import { CostType } from './cost.js';
import { PlanStepType } from './plan.js';
import { SearchSettingsType } from './search-settings.js';
import { SourceType } from './source.js';
import { ViewType, viewAt, viewsReadBy } from './view.js';
import { WarningType } from './warning.js';
import { WorkloadQueryType } from './workload.js';

interface Rewriting extends RecommendedRewriting, QueryReasons {
  readonly record: RecommendationRecord;
  readonly query: RegisteredQuery;
}

const RewritingType = builder.objectRef<Rewriting>('Rewriting').implement({
  description: 'How one query is answered from the views alone.',
  fields: (t) => ({
    query: t.expose('query', { type: WorkloadQueryType, description: 'The query, as it was when the search started.' }),
    views: t.field({
      type: [ViewType],
      description: 'The views that it reads, each once.',
      resolve: (rewriting) => viewsReadBy(rewriting).map((index) => viewAt(rewriting.record, index)),
    }),
    text: t.exposeString('text', { description: 'The rewriting, for people to read.' }),
    fixedTerms: t.field({
      type: ['Term'],
      description:
        'Subjects and objects of the query that its views select. With another value there, they do not answer it.',
      resolve: (rewriting) => reachOf(rewriting, rewriting.record.recommendation.views, rewriting.record.schema).fixed,
    }),
    openTerms: t.field({
      type: ['Term'],
      description:
        'Subjects and objects of the query in whose places its views hold every value, as they do for a parameter.',
      resolve: (rewriting) => reachOf(rewriting, rewriting.record.recommendation.views, rewriting.record.schema).open,
    }),
    plan: t.field({
      type: [PlanStepType],
      description: 'The joins that its cost is for: a tree for each connected part of each pattern, root first.',
      resolve: ({ plan, record }) => plan.map((step) => ({ ...step, record })),
    }),
    cost: t.expose('cost', {
      type: CostType,
      description: "Its part of the recommendation's cost. A view's price is split evenly among its reads. Estimated.",
    }),
    initialCost: t.expose('initialCost', { type: CostType, description: 'Its cost as a view of its own. Estimated.' }),
    sql: t.string({
      nullable: true,
      description:
        'SQL over tables that are named after the views and hold what `View.sql` gives. Null unless the query is a conjunctive SELECT without parameters.',
      resolve: (rewriting) => rewritingSql(rewriting, rewriting.record.recommendation.views),
    }),
  }),
});

export const RecommendationType = entity('Recommendation', {
  description: 'The best set of views that a search found, with a rewriting for every query. Those never change.',
  reads: withinTeam(recommendations),
  listField: 'recommendations',
});

builder.objectFields(RecommendationType, (t) => ({
  source: t.expose('sourceId', { type: SourceType, description: 'Where the rows of its views come from.' }),
  workload: t.loadable({
    type: WorkloadCopyType,
    description: 'The queries that it was made from, whatever has become of their workload.',
    load: loadFrom(workloadCopies),
    resolve: ({ searchId }) => searchId,
  }),
  schema: t.loadable({
    type: SchemaCopyType,
    nullable: true,
    description: 'The statements that it was made from, whatever has become of their schema. Null if it had none.',
    load: loadFrom(schemaCopies),
    resolve: ({ searchId }) => searchId,
  }),
  settings: t.expose('settings', { type: SearchSettingsType, description: 'What its search ran with.' }),
  cost: t.field({
    type: CostType,
    description: 'The estimated cost of these views.',
    resolve: ({ recommendation }) => recommendation.cost,
  }),
  initialCost: t.field({
    type: CostType,
    description: 'The estimated cost of the state that the search started from, where each query is its own view.',
    resolve: ({ recommendation }) => recommendation.initialCost,
  }),
  relativeCostReduction: t.float({
    description: 'The share of the initial cost that is saved, from 0 to 1. It compares two estimates.',
    resolve: ({ recommendation }) => recommendation.relativeCostReduction,
  }),
  evaluationOverTriples: t.float({
    nullable: true,
    description:
      "The workload's estimated evaluation cost if each triple pattern were a table of its own, joined at query time. Compare it with `cost.evaluation`. It leaves out the network and a store's own overhead. Null if the recommendation was stored without it.",
    resolve: ({ recommendation }) => recommendation.evaluationOverTriples,
  }),
  lowerBound: t.float({
    nullable: true,
    description: 'COVER alone: no combination of the plans that it considered costs less, by the same estimates.',
    resolve: ({ recommendation }) => recommendation.lowerBound,
  }),
  advice: t.string({
    nullable: true,
    description:
      'If the advice is to materialize each query as it is, this says so, and why, in figures. Otherwise null.',
    resolve: ({ recommendation }) => adviceOf(recommendation),
  }),
  views: t.field({
    type: [ViewType],
    description: 'The views to keep.',
    resolve: (record) => record.recommendation.views.map((_view, index) => viewAt(record, index)),
  }),
  rewritings: t.field({
    type: [RewritingType],
    description: "One for each query, in the workload's order.",
    resolve: (record) =>
      record.recommendation.rewritings.map((rewriting, at) => ({
        ...rewriting,
        ...record.recommendation.reasons[at],
        record,
        query: record.queries[at],
      })),
  }),
  sqlScript: t.string({
    nullable: true,
    description:
      "A script for psql on the source's database. It makes materialized views with their indexes, and runs each rewriting. Null for an endpoint.",
    args: {
      schema: t.arg.string({
        description: 'The PostgreSQL schema that gets the views, unquoted. Default: viewsmith_views.',
      }),
    },
    resolve: (record, { schema }) => sqlScript(record, schema ?? undefined),
  }),
  warnings: t.field({
    type: [WarningType],
    description: "The source's own, and what the statistics suggest is wrong with it or the workload.",
    resolve: ({ recommendation }) => recommendation.warnings,
  }),
}));

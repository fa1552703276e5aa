import { compareViews, MAX_OWN_VIEWS, type ViewComparison } from '../../service/recommendations/explanations.js';
import type { RegisteredQuery } from '../../service/workloads/queries.js';
import { builder } from '../schema/builder.js';
import { localId } from '../schema/ids.js';
import { payloadType } from '../schema/payload.js';
import { CostType } from './cost.js';
import { INQUIRY_MEANINGS } from './explanation.js';
import { RecommendationType } from './recommendation.js';
import { WorkloadQueryType } from './workload.js';

interface OwnView extends Omit<ViewComparison['views'][number], 'queries'> {
  readonly queries: readonly RegisteredQuery[];
}

interface QueryComparison {
  readonly query: RegisteredQuery;
  readonly evaluation: number | null;
  readonly recommendedEvaluation: number;
}

const UNCOUNTED = 'Null if the search counted nothing like one of its triple patterns; no query can read it then.';

const OwnViewType = builder.objectRef<OwnView>('OwnView').implement({
  description: "One of a team's own views.",
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As given.' }),
    estimatedRows: t.exposeFloat('estimatedRows', { nullable: true, description: `Estimated. ${UNCOUNTED}` }),
    estimatedBytes: t.exposeFloat('estimatedBytes', {
      nullable: true,
      description: `Its size in bytes. Estimated. ${UNCOUNTED}`,
    }),
    queries: t.expose('queries', { type: [WorkloadQueryType], description: 'The queries whose plans read it.' }),
  }),
});

const QueryComparisonType = builder.objectRef<QueryComparison>('QueryComparison').implement({
  description: "One query's evaluation cost, weighted, over either set of views.",
  fields: (t) => ({
    query: t.expose('query', { type: WorkloadQueryType, description: 'The query.' }),
    evaluation: t.exposeFloat('evaluation', {
      nullable: true,
      description: "Over the team's views. Estimated. Null if they cannot answer it.",
    }),
    recommendedEvaluation: t.exposeFloat('recommendedEvaluation', {
      description: 'Over the recommended views. Estimated.',
    }),
  }),
});

const ViewComparisonType = builder.objectRef<ViewComparison>('ViewComparison').implement({
  description: "A team's own views, costed by the model and the statistics of a recommendation's search.",
  fields: (t) => ({
    recommendation: t.expose('record', { type: RecommendationType, description: 'What they are compared with.' }),
    cost: t.expose('cost', {
      type: CostType,
      description:
        'Of every view that has an estimate, and of the queries that they answer. It compares with `recommendation.cost` only if none is `unanswered`.',
    }),
    views: t.field({
      type: [OwnViewType],
      description: 'In the order given.',
      resolve: ({ record, views }) =>
        views.map((view) => ({ ...view, queries: view.queries.map((query) => record.queries[query]) })),
    }),
    queries: t.field({
      type: [QueryComparisonType],
      description: "One for each query, in the workload's order.",
      resolve: ({ record: { queries, recommendation }, evaluations }) =>
        evaluations.map((evaluation, at) => ({
          query: queries[at],
          evaluation,
          recommendedEvaluation: recommendation.reasons[at].cost.evaluation,
        })),
    }),
    unanswered: t.field({
      type: [WorkloadQueryType],
      description: 'The queries that have no plan over these views.',
      resolve: ({ record, evaluations }) => record.queries.filter((_, at) => evaluations[at] === null),
    }),
  }),
});

const OwnViewInput = builder.inputType('OwnViewInput', {
  description: 'A view that a team has, or thinks of.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'Unique among these views.' }),
    sparql: t.string({
      required: true,
      description: 'A SELECT over one connected basic graph pattern. With DISTINCT the view has lost its duplicates.',
    }),
    baseIri: t.string({ description: 'Resolves relative IRIs until the text declares a BASE.' }),
  }),
});

const CompareViewsInput = builder.inputType('CompareViewsInput', {
  description: 'Views to cost, and the recommendation to set them beside.',
  fields: (t) => ({
    recommendationId: t.id({ required: true, description: INQUIRY_MEANINGS.recommendationId }),
    views: t.field({ type: [OwnViewInput], required: true, description: `From 1 to ${MAX_OWN_VIEWS}.` }),
    timeLimitSeconds: t.float({ description: INQUIRY_MEANINGS.timeLimitSeconds }),
  }),
});

const CompareViewsPayload = payloadType('compareViews', 'comparison', ViewComparisonType);

builder.mutationField('compareViews', (t) =>
  t.field({
    type: CompareViewsPayload,
    description: "Plans a recommendation's workload over a team's own views, and returns the cost. Nothing is kept.",
    args: { input: t.arg({ type: CompareViewsInput, required: true, description: 'The views to cost.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      compareViews(service, teamId, {
        ...input,
        recommendationId: localId(RecommendationType, input.recommendationId),
      }),
  }),
);

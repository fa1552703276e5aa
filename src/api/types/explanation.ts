import type { CurvePoint } from '../../search/explain/curve.js';
import type { Explanation } from '../../search/explain/explanation.js';
import { explainRecommendation, INQUIRY_SECONDS } from '../../service/recommendations/explanations.js';
import type { RecommendationRecord } from '../../service/recommendations/recommendations.js';
import { builder } from '../schema/builder.js';
import { localId } from '../schema/ids.js';
import { payloadType } from '../schema/payload.js';
import { CostType } from './cost.js';
import { RecommendationType } from './recommendation.js';
import { ViewType, viewAt } from './view.js';

type Explained<Part> = Part & { readonly record: RecommendationRecord };

export const INQUIRY_MEANINGS = {
  recommendationId: 'The id of a `Recommendation`.',
  timeLimitSeconds: `At most ${INQUIRY_SECONDS.most}. Default: ${INQUIRY_SECONDS.usual}.`,
};

const OmissionType = builder.objectRef<Explained<Explanation['omissions'][number]>>('ViewOmission').implement({
  description:
    'What doing without one view would change: its queries are planned again, over the other views and any new ones. A negative figure is a saving.',
  fields: (t) => ({
    view: t.field({ type: ViewType, description: 'The view.', resolve: ({ record, view }) => viewAt(record, view) }),
    extraCost: t.expose('extraCost', {
      type: CostType,
      nullable: true,
      description: 'Added to the cost. Estimated. Null if a query has no plan without this very view.',
    }),
    extraBytes: t.exposeFloat('extraBytes', {
      nullable: true,
      description: 'Bytes added to the size of all views. Estimated. Null when `extraCost` is.',
    }),
    newViews: t.exposeInt('newViews', { description: 'How many views would be made in its place.' }),
  }),
});

const CurvePointType = builder.objectRef<CurvePoint>('CurvePoint').implement({
  description: 'A set of views that no other one found beats on both size and evaluation cost.',
  fields: (t) => ({
    estimatedBytes: t.exposeFloat('bytes', {
      description: 'The size of its views in bytes, under CALIBRATED that of their whole snapshot. Estimated.',
    }),
    cost: t.expose('cost', { type: CostType, description: "Under the search's own weights. Estimated." }),
    views: t.exposeInt('views', { description: 'How many views it has.' }),
    storageWeight: t.exposeFloat('storageWeight', {
      nullable: true,
      description: 'The `weights.storage` at which COVER chose it. Null for the recommended and the initial views.',
    }),
    recommended: t.exposeBoolean('recommended', { description: 'Whether it is the recommendation.' }),
  }),
});

const ExplanationType = builder.objectRef<Explained<Explanation>>('Explanation').implement({
  description: "The reasons that take a search of their own. They rest on the statistics of the recommendation's.",
  fields: (t) => ({
    complete: t.exposeBoolean('isComplete', {
      description: 'False if the time limit left views out, or the curve coarser. Ask again with more time.',
    }),
    omissions: t.field({
      type: [OmissionType],
      description: 'One for each view, in their order. The smallest are missing if time ran out.',
      resolve: ({ record, omissions }) => omissions.map((omission) => ({ ...omission, record })),
    }),
    curve: t.expose('curve', { type: [CurvePointType], description: 'Storage against evaluation, smallest first.' }),
  }),
});

builder.objectField(RecommendationType, 'explanation', (t) =>
  t.field({
    type: ExplanationType,
    nullable: true,
    description: 'Null until `explainRecommendation` has worked it out.',
    resolve: (record) => record.explanation && { ...record.explanation, record },
  }),
);

const ExplainInput = builder.inputType('ExplainRecommendationInput', {
  description: 'What to explain, and for how long.',
  fields: (t) => ({
    recommendationId: t.id({ required: true, description: INQUIRY_MEANINGS.recommendationId }),
    timeLimitSeconds: t.float({ description: INQUIRY_MEANINGS.timeLimitSeconds }),
  }),
});

const ExplainPayload = payloadType('explainRecommendation', 'recommendation', RecommendationType);

builder.mutationField('explainRecommendation', (t) =>
  t.field({
    type: ExplainPayload,
    description:
      'Works out `Recommendation.explanation`, keeps it, and then returns. A kept one stands, unless it is incomplete and more time is allowed.',
    args: { input: t.arg({ type: ExplainInput, required: true, description: 'The recommendation to explain.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      explainRecommendation(service, teamId, {
        ...input,
        recommendationId: localId(RecommendationType, input.recommendationId),
      }),
  }),
);

import type { PlanStep } from '../../search/report/plans.js';
import type { RecommendationRecord } from '../../service/recommendations/recommendations.js';
import { builder } from '../schema/builder.js';
import { ViewType, viewAt } from './view.js';

export const PlanStepType = builder.objectRef<PlanStep & { record: RecommendationRecord }>('PlanStep').implement({
  description: 'A read of a view, or a join. A join is followed by its two inputs, each one deeper.',
  fields: (t) => ({
    depth: t.exposeInt('depth', { description: '0 for the root of a tree.' }),
    view: t.field({
      type: ViewType,
      nullable: true,
      description: 'The view that it reads. Null for a join.',
      resolve: ({ record, read }) => read && viewAt(record, read.view),
    }),
    arguments: t.stringList({
      description: "For each of the view's columns, the query's variable or the term selected. Empty for a join.",
      resolve: ({ read }) => read?.arguments ?? [],
    }),
    estimatedRows: t.exposeFloat('estimatedRows', {
      description: 'Distinct rows that it hands on, for all values of any parameter. Estimated.',
    }),
    cost: t.exposeFloat('cost', { description: "Its own part of the query's evaluation cost. Estimated." }),
  }),
});

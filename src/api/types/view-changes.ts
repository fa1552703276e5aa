import { type ViewChanges, viewChanges } from '../../search/explain/changes.js';
import type { RecommendationRecord } from '../../service/recommendations/recommendations.js';
import { builder } from '../schema/builder.js';
import { loadRecord } from '../schema/entity.js';
import { RecommendationType } from './recommendation.js';
import { ViewType, viewAt } from './view.js';

interface Records {
  readonly record: RecommendationRecord;
  readonly startFrom: RecommendationRecord;
}

const KeptViewType = builder.objectRef<Records & ViewChanges['kept'][number]>('KeptView').implement({
  description: 'A view with the same atoms and columns in both recommendations. Its names may differ.',
  fields: (t) => ({
    view: t.field({
      type: ViewType,
      description: 'As this recommendation has it.',
      resolve: ({ record, view }) => viewAt(record, view),
    }),
    earlier: t.field({
      type: ViewType,
      description: 'As the earlier one has it.',
      resolve: ({ startFrom, earlier }) => viewAt(startFrom, earlier),
    }),
  }),
});

const ViewChangesType = builder.objectRef<Records & ViewChanges>('ViewChanges').implement({
  description: 'How the views differ from those of the recommendation that the search started from.',
  fields: (t) => ({
    startFrom: t.expose('startFrom', { type: RecommendationType, description: 'The earlier recommendation.' }),
    kept: t.field({
      type: [KeptViewType],
      description: 'The views that both have.',
      resolve: ({ record, startFrom, kept }) => kept.map((pair) => ({ ...pair, record, startFrom })),
    }),
    new: t.field({
      type: [ViewType],
      description: 'The views that only this recommendation has.',
      resolve: ({ record, added }) => added.map((view) => viewAt(record, view)),
    }),
    dropped: t.field({
      type: [ViewType],
      description: 'The views that only the earlier one has, under their names there.',
      resolve: ({ startFrom, dropped }) => dropped.map((view) => viewAt(startFrom, view)),
    }),
  }),
});

builder.objectField(RecommendationType, 'changes', (t) =>
  t.field({
    type: ViewChangesType,
    nullable: true,
    description: 'Its views as kept, new or dropped. Null unless the search had `startFrom`, and that still exists.',
    resolve: async (record, _args, context) => {
      if (record.startFromId === null) return null;
      const startFrom = await loadRecord(RecommendationType, record.startFromId, context);
      if (!startFrom) return null;
      return { record, startFrom, ...viewChanges(startFrom.recommendation.views, record.recommendation.views) };
    },
  }),
);

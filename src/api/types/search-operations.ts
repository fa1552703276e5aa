import { DEFAULT_SETTINGS, type SearchSettings } from '../../search/settings.js';
import { deleteSearch } from '../../service/catalogue/deletions.js';
import { cancelSearch, renameSearch, startSearch, watchSearch } from '../../service/searches/searches.js';
import { builder } from '../schema/builder.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';
import { follow, resolveEvent } from '../schema/subscription.js';
import { RdfSchemaType } from './rdf-schema.js';
import { RecommendationType } from './recommendation.js';
import { SearchType } from './search.js';
import {
  CostModel,
  CostWeightsInput,
  Reasoning,
  SETTING_MEANINGS,
  StopCondition,
  Strategy,
} from './search-settings.js';
import { SourceType } from './source.js';
import { WorkloadType } from './workload.js';

const SEARCH_ID = 'The id of a `Search`.';

function withDefault(setting: keyof typeof SETTING_MEANINGS & keyof SearchSettings): string {
  return `${SETTING_MEANINGS[setting]} Default: ${[DEFAULT_SETTINGS[setting]].flat().join(', ')}.`;
}

const StartSearchInput = builder.inputType('StartSearchInput', {
  description: 'What to find views for, and how. A setting that is absent or null takes its default.',
  fields: (t) => ({
    name: t.string({ description: 'A label for people, to tell it from others in the history.' }),
    sourceId: t.id({ required: true, description: 'The id of the `Source` that gives the statistics.' }),
    workloadId: t.id({ required: true, description: 'The id of the `Workload` to find views for.' }),
    schemaId: t.id({ description: 'The id of an `RdfSchema`. Without one, nothing is inferred.' }),
    startFrom: t.id({
      description:
        'The id of an earlier `Recommendation`, whose views are kept where they still pay. COVER alone. See `Recommendation.changes`.',
    }),
    strategy: t.field({ type: Strategy, description: withDefault('strategy') }),
    reasoning: t.field({ type: Reasoning, description: withDefault('reasoning') }),
    costModel: t.field({ type: CostModel, description: withDefault('costModel') }),
    weights: t.field({ type: CostWeightsInput, description: SETTING_MEANINGS.weights }),
    aggressiveViewFusion: t.boolean({ description: withDefault('aggressiveViewFusion') }),
    stopConditions: t.field({ type: [StopCondition], description: withDefault('stopConditions') }),
    timeLimitSeconds: t.float({ description: withDefault('timeLimitSeconds') }),
    storageBudgetBytes: t.field({
      type: 'BigInt',
      description: `${SETTING_MEANINGS.storageBudgetBytes} Default: none.`,
    }),
    memoryLimitBytes: t.field({ type: 'BigInt', description: withDefault('memoryLimitBytes') }),
  }),
});

const CancelSearchInput = builder.inputType('CancelSearchInput', {
  description: 'Names a search.',
  fields: (t) => ({ searchId: t.id({ required: true, description: SEARCH_ID }) }),
});

const UpdateSearchInput = builder.inputType('UpdateSearchInput', {
  description: 'Only its label can change. For other settings, start another search.',
  fields: (t) => ({
    searchId: t.id({ required: true, description: SEARCH_ID }),
    name: t.string({ description: 'Its new label. Null takes the label away.' }),
  }),
});

const DeleteSearchInput = builder.inputType('DeleteSearchInput', {
  description: 'Names a search that has ended.',
  fields: (t) => ({ searchId: t.id({ required: true, description: SEARCH_ID }) }),
});

const UpdateSearchPayload = payloadType('updateSearch', 'search', SearchType);
const DeleteSearchPayload = deletionPayloadType('deleteSearch', SearchType);
const StartSearchPayload = payloadType('startSearch', 'search', SearchType);
const CancelSearchPayload = payloadType('cancelSearch', 'search', SearchType);

builder.queryField('search', (t) =>
  t.field({
    type: SearchType,
    nullable: true,
    description: 'A search by its id. Null if there is none.',
    args: { id: t.arg.id({ required: true, description: SEARCH_ID }) },
    resolve: (_root, { id }) => localId(SearchType, id) || null,
  }),
);

builder.mutationFields((t) => ({
  startSearch: t.field({
    type: StartSearchPayload,
    description: 'Queues a search and returns at once. Follow it with `searchProgress`.',
    args: { input: t.arg({ type: StartSearchInput, required: true, description: 'The search to run.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      startSearch(service, teamId, {
        ...input,
        sourceId: localId(SourceType, input.sourceId),
        workloadId: localId(WorkloadType, input.workloadId),
        schemaId: input.schemaId && localId(RdfSchemaType, input.schemaId),
        startFrom: input.startFrom && localId(RecommendationType, input.startFrom),
      }),
  }),
  updateSearch: t.field({
    type: UpdateSearchPayload,
    description: 'Renames a search, whether or not it has ended.',
    args: { input: t.arg({ type: UpdateSearchInput, required: true, description: 'The change to make.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      renameSearch(service, teamId, { ...input, searchId: localId(SearchType, input.searchId) }),
  }),
  deleteSearch: t.field({
    type: DeleteSearchPayload,
    description:
      'Deletes an ended search and its recommendation. Refused while a view set, or a search that has not ended, uses that.',
    args: { input: t.arg({ type: DeleteSearchInput, required: true, description: 'The search to delete.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      deleteSearch(service, teamId, { searchId: localId(SearchType, input.searchId) }),
  }),
  cancelSearch: t.field({
    type: CancelSearchPayload,
    description:
      'Asks a search to stop. It ends moments later, and keeps its best state. One that has ended is left as it is.',
    args: { input: t.arg({ type: CancelSearchInput, required: true, description: 'The search to stop.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      cancelSearch(service, teamId, { searchId: localId(SearchType, input.searchId) }),
  }),
}));

builder.subscriptionField('searchProgress', (t) =>
  t.field({
    type: SearchType,
    description: 'The search as it is now, then as it changes. It completes after the final state.',
    args: { searchId: t.arg.id({ required: true, description: SEARCH_ID }) },
    subscribe: async (_root, { searchId }, context) => {
      const watch = await watchSearch(context.service, context.teamId, localId(SearchType, searchId));
      return follow(watch, 'search with this id', context);
    },
    resolve: (search, _args, context) => resolveEvent(search, context),
  }),
);

import { deleteViewSet } from '../../service/catalogue/deletions.js';
import { MAX_REFRESH_SECONDS, scheduleRefresh } from '../../service/freshness/schedule.js';
import {
  describeViewSet,
  materializeViewSet,
  refreshViewSet,
  viewSetByName,
  watchViewSet,
} from '../../service/view-sets/view-sets.js';
import { builder } from '../schema/builder.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';
import { follow, resolveEvent } from '../schema/subscription.js';
import { RecommendationType } from './recommendation.js';
import { ViewSetType } from './view-set.js';

const NAME = 'The name of a `ViewSet`.';

const MaterializeViewSetInput = builder.inputType('MaterializeViewSetInput', {
  description: 'Which views to build, and under what name.',
  fields: (t) => ({
    recommendationId: t.id({ required: true, description: 'The id of a `Recommendation`.' }),
    name: t.string({ required: true, description: 'A name that exists moves to the new views once they are whole.' }),
  }),
});

const RefreshViewSetInput = builder.inputType('RefreshViewSetInput', {
  description: 'Names a view set.',
  fields: (t) => ({ name: t.string({ required: true, description: NAME }) }),
});

const ScheduleRefreshInput = builder.inputType('ScheduleRefreshInput', {
  description: 'How often a view set is refreshed.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    everySeconds: t.int({
      description: `From the end of one build to the next: 1 to ${MAX_REFRESH_SECONDS}. Null clears the schedule.`,
    }),
  }),
});

const UpdateViewSetInput = builder.inputType('UpdateViewSetInput', {
  description: 'The name cannot change, since snapshots hold it and app servers follow it.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    description: t.string({ description: 'A note for people, such as who relies on it. Null takes the note away.' }),
  }),
});

const DeleteViewSetInput = builder.inputType('DeleteViewSetInput', {
  description: 'Names the view set to delete.',
  fields: (t) => ({ name: t.string({ required: true, description: NAME }) }),
});

const UpdateViewSetPayload = payloadType('updateViewSet', 'viewSet', ViewSetType);
const DeleteViewSetPayload = deletionPayloadType('deleteViewSet', ViewSetType);
const ScheduleRefreshPayload = payloadType('scheduleRefresh', 'viewSet', ViewSetType);
const MaterializeViewSetPayload = payloadType('materializeViewSet', 'viewSet', ViewSetType);
const RefreshViewSetPayload = payloadType('refreshViewSet', 'viewSet', ViewSetType);

builder.queryField('viewSet', (t) =>
  t.field({
    type: ViewSetType,
    nullable: true,
    description: 'A view set by its name. Null if there is none.',
    args: { name: t.arg.string({ required: true, description: NAME }) },
    resolve: (_root, { name }, { service, teamId }) => viewSetByName(service, teamId, name),
  }),
);

builder.mutationFields((t) => ({
  materializeViewSet: t.field({
    type: MaterializeViewSetPayload,
    description: "Queues a build of a recommendation's views and returns at once. Follow it with `viewSetChanged`.",
    args: { input: t.arg({ type: MaterializeViewSetInput, required: true, description: 'The view set to build.' }) },
    resolve: (_root, { input: { name, recommendationId } }, { service, teamId }) =>
      materializeViewSet(service, teamId, { name, recommendationId: localId(RecommendationType, recommendationId) }),
  }),
  refreshViewSet: t.field({
    type: RefreshViewSetPayload,
    description:
      'Queues a build of the same views from the source as it is now, and returns at once. If no row has changed, the version stays.',
    args: { input: t.arg({ type: RefreshViewSetInput, required: true, description: 'The view set to build again.' }) },
    resolve: (_root, { input }, { service, teamId }) => refreshViewSet(service, teamId, input),
  }),
  updateViewSet: t.field({
    type: UpdateViewSetPayload,
    description: 'Describes a view set. `materializeViewSet` changes its views, and `scheduleRefresh` its schedule.',
    args: { input: t.arg({ type: UpdateViewSetInput, required: true, description: 'The change to make.' }) },
    resolve: (_root, { input }, { service, teamId }) => describeViewSet(service, teamId, input),
  }),
  deleteViewSet: t.field({
    type: DeleteViewSetPayload,
    description:
      'Deletes a view set with all its versions, even during a build. Its subscriptions end with the status DELETED.',
    args: { input: t.arg({ type: DeleteViewSetInput, required: true, description: 'The view set to delete.' }) },
    resolve: (_root, { input }, { service, teamId }) => deleteViewSet(service, teamId, input),
  }),
  scheduleRefresh: t.field({
    type: ScheduleRefreshPayload,
    description: 'Has a view set refreshed regularly, or no longer. One over a hosted source needs no schedule.',
    args: {
      input: t.arg({ type: ScheduleRefreshInput, required: true, description: 'The schedule to set or clear.' }),
    },
    resolve: (_root, { input }, { service, teamId }) => scheduleRefresh(service, teamId, input),
  }),
}));

builder.subscriptionField('viewSetChanged', (t) =>
  t.field({
    type: ViewSetType,
    description: 'The view set as it is now, then whenever its status or version changes. It completes after DELETED.',
    args: { name: t.arg.string({ required: true, description: NAME }) },
    subscribe: async (_root, { name }, context) =>
      follow(await watchViewSet(context.service, context.teamId, name), `view set ${JSON.stringify(name)}`, context),
    resolve: (viewSet, _args, context) => resolveEvent(viewSet, context),
  }),
);

import { signatureOf } from '../../engine/parameters.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import { InputError } from '../../rdf/input-error.js';
import { versions } from '../../service/versions/history.js';
import { type SnapshotFacts, storedSnapshot } from '../../service/versions/snapshots.js';
import type { MeasuredView } from '../../service/versions/version.js';
import { answerQuery, MAX_ANSWER_SECONDS } from '../../service/view-sets/answers.js';
import { VIEW_SET_STATUSES, type ViewSetRecord, viewSets } from '../../service/view-sets/view-sets.js';
import type { RegisteredQuery } from '../../service/workloads/queries.js';
import type { Context } from '../context.js';
import { changesPath } from '../http/changes-route.js';
import { snapshotPath } from '../http/snapshot-route.js';
import { builder } from '../schema/builder.js';
import { nameFilters, nestedListField } from '../schema/connection.js';
import { describedEnum } from '../schema/described-enum.js';
import { entity, loadRecord, withinTeam } from '../schema/entity.js';
import { AnswerType, COLUMNS, columnsOf, ParameterInput, QueryForm, withoutMarks } from './answer.js';
import { RecommendationType } from './recommendation.js';
import { SourceType } from './source.js';
import { ViewSetVersionType } from './view-set-version.js';
import { WarningType } from './warning.js';

/** An answer is written out whole, on the thread that serves every request. */
const MAX_ANSWER_ROWS = 500_000;

const UNTIL_BUILT = 'Null until a build has succeeded.';
const WRITES_FILE = "Asking for it has the version's snapshot file written, so leave it out of a subscription.";

async function measured({ id, current }: ViewSetRecord, { service, teamId }: Context): Promise<SnapshotFacts | null> {
  if (!current) return null;
  const facts = await storedSnapshot(service, { teamId, viewSetId: id, version: current.version });
  if (!facts) throw new InputError('CONFLICT', `Version ${current.version} has just been removed. Ask again.`);
  return facts;
}

const ViewSetStatus = describedEnum('ViewSetStatus', "The state of a view set's latest build.", VIEW_SET_STATUSES, {
  BUILDING: 'It is queued or running. The version before, if any, stays in service.',
  READY: 'It succeeded. Its version, or a later one made by changes, is in service.',
  FAILED: 'It failed, and `error` says why. The version before, if any, stays in service.',
  DELETED: 'The view set has been deleted, with its versions. Only the last event of `viewSetChanged` has this status.',
});

const MeasuredViewType = builder.objectRef<MeasuredView>('MeasuredView').implement({
  description: 'The real size of one view in one version, to hold against its estimates.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'The name of the `View`.' }),
    rows: t.expose('rows', { type: 'BigInt', description: 'Its distinct rows. Measured.' }),
    bytes: t.expose('bytes', {
      type: 'BigInt',
      description: 'Bytes of its columns and its terms. Views share terms, so the snapshot is not their sum. Measured.',
    }),
  }),
});

const ViewSetQueryType = builder.objectRef<QueryRewriting & Pick<RegisteredQuery, 'sparql'>>('ViewSetQuery').implement({
  description: 'A query that a view set answers.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What `ViewSet.answer` and the client know it by.' }),
    sparql: t.exposeString('sparql', { description: 'Its text, as it was when the search started.' }),
    form: t.expose('form', { type: QueryForm, description: 'The kind of answer that it has.' }),
    parameters: t.stringList({
      description: 'Variables, without `?`, that each need a value.',
      resolve: (query) => withoutMarks(signatureOf(query).parameters),
    }),
    lists: t.stringList({
      description: 'Those of `parameters` that take any number of terms.',
      resolve: (query) => withoutMarks(signatureOf(query).lists),
    }),
    columns: t.stringList({ description: COLUMNS, resolve: columnsOf }),
  }),
});

export const ViewSetType = entity('ViewSet', {
  description: 'A recommendation with its rows, under a name that app servers follow.',
  reads: withinTeam(viewSets),
  listField: 'viewSets',
  filters: (arg) => ({
    ...nameFilters(arg),
    status: arg({ type: [ViewSetStatus], description: 'Only those with one of these statuses.' }),
  }),
});

builder.objectFields(ViewSetType, (t) => ({
  name: t.exposeString('name', { description: 'Unique among view sets. It never changes.' }),
  description: t.exposeString('description', { nullable: true, description: 'A note for people, if it has one.' }),
  status: t.expose('status', { type: ViewSetStatus, description: 'The state of the latest build.' }),
  error: t.exposeString('error', { nullable: true, description: 'Why the latest build failed, if it did.' }),
  recommendation: t.expose('recommendationId', {
    type: RecommendationType,
    description: 'That of the version in service or, while there is none, the one being built.',
  }),
  queries: t.field({
    type: [ViewSetQueryType],
    description: "Those of `recommendation`, in the workload's order.",
    resolve: async ({ recommendationId }, _args, context) => {
      const record = await loadRecord(RecommendationType, recommendationId, context);
      return (
        record?.recommendation.rewritings.map((query, at) => ({ ...query, sparql: record.queries[at].sparql })) ?? []
      );
    },
  }),
  version: t.field({
    type: 'BigInt',
    nullable: true,
    description: `The version in service, counted from 1. ${UNTIL_BUILT}`,
    resolve: ({ current }) => current?.version,
  }),
  stamp: t.string({
    nullable: true,
    description: `Names that version's content. Unlike its number, it never recurs in another database. ${UNTIL_BUILT}`,
    resolve: ({ current }) => current?.stamp,
  }),
  builtAt: t.field({
    type: 'DateTime',
    nullable: true,
    description: `When that version was made. ${UNTIL_BUILT}`,
    resolve: ({ current }) => current && new Date(current.builtAt),
  }),
  pendingChanges: t.expose('pendingChanges', {
    type: 'BigInt',
    description: 'Writes to its hosted source that the version in service has yet to take in. 0 for other sources.',
  }),
  refreshedAt: t.expose('refreshedAt', {
    type: 'DateTime',
    nullable: true,
    description: `When a build last succeeded, whether or not it found a change. ${UNTIL_BUILT}`,
  }),
  refreshEverySeconds: t.exposeInt('refreshSeconds', {
    nullable: true,
    description: 'The interval that `scheduleRefresh` has set. Null without a schedule.',
  }),
  nextRefreshAt: t.expose('nextRefreshAt', {
    type: 'DateTime',
    nullable: true,
    description: 'When the next refresh is due, or the running one was. Null without a schedule.',
  }),
  changesUrl: t.string({
    nullable: true,
    description: `With \`?since=\` and an earlier \`stamp\`, it gives the changes up to that version, or 404. ${UNTIL_BUILT}`,
    resolve: ({ id, current }, _args, { origin }) => current && origin + changesPath(id, current),
  }),
  snapshotUrl: t.string({
    nullable: true,
    description: `Where that version's file is, for \`openViewSet\`. Its content never changes. ${UNTIL_BUILT}`,
    resolve: ({ id, current }, _args, { origin }) => current && origin + snapshotPath(id, current),
  }),
  snapshotBytes: t.field({
    type: 'BigInt',
    nullable: true,
    description: `The size of that file in bytes, uncompressed. Measured. ${UNTIL_BUILT} ${WRITES_FILE}`,
    resolve: async (viewSet, _args, context) => (await measured(viewSet, context))?.sizes.identity,
  }),
  buildSeconds: t.float({
    nullable: true,
    description: `Seconds that it took to build that version, or to work out its changes. Measured. ${UNTIL_BUILT}`,
    resolve: ({ current }) => current?.buildSeconds,
  }),
  buildRequests: t.int({
    nullable: true,
    description: 'Requests that its build sent to an endpoint, retries included. Measured. Null for other sources.',
    resolve: ({ current }) => current?.requests,
  }),
  warnings: t.field({
    type: [WarningType],
    description: "What that version's build found amiss with the source, or with the size of the views.",
    resolve: ({ current }) => current?.warnings ?? [],
  }),
  measuredViews: t.field({
    type: [MeasuredViewType],
    description: `That version's views, in the order of \`recommendation.views\`. Empty until a build has succeeded. ${WRITES_FILE}`,
    resolve: async (viewSet, _args, context) => (await measured(viewSet, context))?.views ?? [],
  }),
  answer: t.field({
    type: AnswerType,
    description: `Answers a query from the version in service. More than ${MAX_ANSWER_ROWS} rows is an error, never a cut.`,
    args: {
      query: t.arg.string({ required: true, description: 'The name of a query of the workload.' }),
      parameters: t.arg({ type: [ParameterInput], description: 'A value for each parameter of the query.' }),
      timeLimitSeconds: t.arg.float({
        description: `Past it the query is stopped, with an error. At most, and by default, ${MAX_ANSWER_SECONDS}.`,
      }),
    },
    resolve: (viewSet, request, { service, teamId, closed }) =>
      answerQuery(service, teamId, viewSet, { ...request, maxRows: MAX_ANSWER_ROWS }, closed),
  }),
}));

nestedListField(ViewSetType, {
  field: 'versions',
  type: ViewSetVersionType,
  records: versions,
  by: 'viewSetId',
  description: 'The versions that are still kept',
});

const USERS = { field: 'viewSets', type: ViewSetType, records: viewSets };
nestedListField(SourceType, {
  ...USERS,
  by: 'sourceId',
  description: 'The view sets that have, or are to get, its rows',
});
nestedListField(RecommendationType, {
  ...USERS,
  by: 'recommendationId',
  description: 'The view sets that have it in service, or were last asked to build it',
});

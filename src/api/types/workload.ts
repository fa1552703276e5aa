import { Readable } from 'node:stream';
import { MAX_SAMPLES, type NamedQuery, type Samples } from '../../query/log/family.js';
import { deleteCopied } from '../../service/catalogue/deletions.js';
import type { RefusedQuery, RegisteredQuery } from '../../service/workloads/queries.js';
import { registerWorkload, updateWorkload, workloads } from '../../service/workloads/workloads.js';
import { builder } from '../schema/builder.js';
import { nameFilters } from '../schema/connection.js';
import { entity, lookUpField, withinTeam } from '../schema/entity.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';
import { QueryLogType } from './query-log.js';
import { UserErrorCode } from './user-error.js';

const QUERY_NAME = 'What the application calls the query. Unique in the workload.';
const WEIGHT = 'How often the query runs, relative to the others.';
const PARAMETERS =
  'Variables, without `?`, that the caller binds each time. One that a VALUES of one variable assigns is a list.';
const BASE_IRI = 'What relative IRIs resolve against, until the query declares a BASE.';

const SAMPLES = 'A few values that its parameters have had, for trying it out. They are in no snapshot.';
const SOLE_VALUES =
  'Subjects and objects of its text that were the only value that a log showed in their place. A search makes views for all values there, unless those would be too large.';
const ALIASES =
  'Further names that the view set answers, each with a narrower text, such as the lines of a log with one LIMIT. The search does not weigh them.';
const SAMPLE_FIELDS = {
  parameter: 'Its name, without `?`.',
  values: `At most ${MAX_SAMPLES}. For a list, some of its members.`,
};
const ALIAS_TEXT = 'A query that the views for the workload query can answer.';

const SamplesType = builder.objectRef<Samples>('ParameterSamples').implement({
  description: "Values that a parameter has had. Of a log, the first values of a query's parameters are from one line.",
  fields: (t) => ({
    parameter: t.exposeString('parameter', { description: SAMPLE_FIELDS.parameter }),
    values: t.expose('values', { type: ['Term'], description: SAMPLE_FIELDS.values }),
  }),
});

const AliasType = builder.objectRef<NamedQuery>('QueryAlias').implement({
  description: 'A further name for some of what a workload query asks.',
  fields: (t) => ({
    name: t.exposeString('name', { description: QUERY_NAME }),
    sparql: t.exposeString('sparql', { description: ALIAS_TEXT }),
    parameters: t.exposeStringList('parameters', { description: PARAMETERS }),
  }),
});

export const WorkloadQueryType = builder.objectRef<RegisteredQuery>('WorkloadQuery').implement({
  description: 'One query of a workload.',
  fields: (t) => ({
    name: t.exposeString('name', { description: QUERY_NAME }),
    sparql: t.exposeString('sparql', { description: 'The text as it was registered, or as it was folded from a log.' }),
    weight: t.exposeFloat('weight', { description: WEIGHT }),
    parameters: t.exposeStringList('parameters', { description: PARAMETERS }),
    baseIri: t.exposeString('baseIri', { nullable: true, description: BASE_IRI }),
    samples: t.field({ type: [SamplesType], description: SAMPLES, resolve: ({ samples = [] }) => samples }),
    soleValues: t.field({ type: ['Term'], description: SOLE_VALUES, resolve: ({ soleValues = [] }) => soleValues }),
    aliases: t.field({ type: [AliasType], description: ALIASES, resolve: ({ aliases = [] }) => aliases }),
  }),
});

const SkippedQueryType = builder.objectRef<RefusedQuery>('SkippedQuery').implement({
  description: 'A query that was left out of a workload because it cannot be answered.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'The name that it was given.' }),
    code: t.expose('code', { type: UserErrorCode, description: '`UNSUPPORTED` or `LIMIT_EXCEEDED`.' }),
    message: t.exposeString('message', { description: 'The construct or the limit, for people.' }),
    line: t.exposeInt('line', { nullable: true, description: 'The line in its text, from 1, if known.' }),
    column: t.exposeInt('column', { nullable: true, description: 'The column in that line, from 1, if known.' }),
  }),
});

export const WorkloadType = entity('Workload', {
  description: 'The queries that an application runs.',
  reads: withinTeam(workloads),
  listField: 'workloads',
  filters: nameFilters,
});

lookUpField('workload', WorkloadType, workloads);

builder.objectFields(WorkloadType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
  queries: t.expose('queries', {
    type: [WorkloadQueryType],
    description: 'In the order in which they were given, then those of the logs, the heaviest first.',
  }),
  queryCount: t.int({ description: 'How many `queries` it has.', resolve: ({ queries }) => queries.length }),
  deletedAt: t.expose('deletedAt', {
    type: 'DateTime',
    nullable: true,
    description: 'Null, except where `Search.workload` gives one that has been deleted.',
  }),
  skipped: t.expose('skipped', { type: [SkippedQueryType], description: 'What `skipUnsupported` left out.' }),
  logs: t.expose('logs', { type: [QueryLogType], description: 'One for each log that it was made from.' }),
}));

const SamplesInput = builder.inputType('ParameterSamplesInput', {
  description: 'Values that a parameter has had.',
  fields: (t) => ({
    parameter: t.string({ required: true, description: SAMPLE_FIELDS.parameter }),
    values: t.field({ type: ['Term'], required: true, description: SAMPLE_FIELDS.values }),
  }),
});

const AliasInput = builder.inputType('QueryAliasInput', {
  description: 'A further name for some of what a workload query asks.',
  fields: (t) => ({
    name: t.string({ required: true, description: QUERY_NAME }),
    sparql: t.string({ required: true, description: ALIAS_TEXT }),
    parameters: t.stringList({ description: PARAMETERS }),
  }),
});

const WorkloadQueryInput = builder.inputType('WorkloadQueryInput', {
  description: 'One query of a workload.',
  fields: (t) => ({
    name: t.string({ required: true, description: QUERY_NAME }),
    sparql: t.string({ required: true, description: 'A SELECT, ASK, CONSTRUCT or DESCRIBE in SPARQL 1.1.' }),
    weight: t.float({ description: `${WEIGHT} Above 0. Default: 1.` }),
    parameters: t.stringList({ description: PARAMETERS }),
    baseIri: t.string({ description: BASE_IRI }),
    samples: t.field({ type: [SamplesInput], description: SAMPLES }),
    soleValues: t.field({ type: ['Term'], description: SOLE_VALUES }),
    aliases: t.field({ type: [AliasInput], description: ALIASES }),
  }),
});

const RegisterWorkloadInput = builder.inputType('RegisterWorkloadInput', {
  description: 'Queries, query logs, or both. They must give at least one query.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A label for people.' }),
    queries: t.field({
      type: [WorkloadQueryInput],
      required: true,
      defaultValue: [],
      description: 'Each with a name of its own.',
    }),
    logs: t.stringList({
      description:
        'The texts of access logs, JSON Lines, or URL-encoded queries, one a line. They fold into weighted queries ' +
        'with parameters. POST a large log to `/workloads?name=NAME` instead.',
    }),
    skipUnsupported: t.boolean({
      description:
        'Go on without the queries that are `UNSUPPORTED` or `LIMIT_EXCEEDED`. `Workload.skipped` lists them.',
    }),
    keepAliases: t.boolean({
      description:
        "False leaves out the `aliases` of the logs' queries, which take room in the snapshot. Default: true.",
    }),
  }),
});

function asStreams(logs: readonly string[] | null | undefined): Readable[] | undefined {
  return logs?.map((text) => Readable.from([Buffer.from(text)]));
}

const RegisterWorkloadPayload = payloadType('registerWorkload', 'workload', WorkloadType);

builder.mutationField('registerWorkload', (t) =>
  t.field({
    type: RegisterWorkloadPayload,
    description: "Checks and stores a workload. SPARQL that cannot be answered is refused by the construct's name.",
    args: { input: t.arg({ type: RegisterWorkloadInput, required: true, description: 'The workload to store.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      registerWorkload(service, teamId, { ...input, logs: asStreams(input.logs) }),
  }),
);

const WORKLOAD_ID = 'The id of a `Workload`.';
const AS_REGISTERED = 'As for `registerWorkload`.';

const UpdateWorkloadInput = builder.inputType('UpdateWorkloadInput', {
  description: 'With `queries` or `logs`, all queries are replaced. With neither, they stay.',
  fields: (t) => ({
    workloadId: t.id({ required: true, description: WORKLOAD_ID }),
    name: t.string({ description: 'Its new label.' }),
    queries: t.field({ type: [WorkloadQueryInput], description: AS_REGISTERED }),
    logs: t.stringList({ description: AS_REGISTERED }),
    skipUnsupported: t.boolean({ description: AS_REGISTERED }),
    keepAliases: t.boolean({ description: AS_REGISTERED }),
  }),
});

const DeleteWorkloadInput = builder.inputType('DeleteWorkloadInput', {
  description: 'Names a workload.',
  fields: (t) => ({ workloadId: t.id({ required: true, description: WORKLOAD_ID }) }),
});

const UpdateWorkloadPayload = payloadType('updateWorkload', 'workload', WorkloadType);
const DeleteWorkloadPayload = deletionPayloadType('deleteWorkload', WorkloadType);

builder.mutationFields((t) => ({
  updateWorkload: t.field({
    type: UpdateWorkloadPayload,
    description: 'Renames a workload or replaces its queries. Only searches that start later see the change.',
    args: { input: t.arg({ type: UpdateWorkloadInput, required: true, description: 'The changes to make.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      updateWorkload(service, teamId, {
        ...input,
        workloadId: localId(WorkloadType, input.workloadId),
        logs: asStreams(input.logs),
      }),
  }),
  deleteWorkload: t.field({
    type: DeleteWorkloadPayload,
    description: 'Deletes a workload. Its searches, their recommendations and view sets go on with their own copies.',
    args: { input: t.arg({ type: DeleteWorkloadInput, required: true, description: 'The workload to delete.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      deleteCopied(service, teamId, 'workload', localId(WorkloadType, input.workloadId)),
  }),
}));

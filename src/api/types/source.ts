import { deleteSource } from '../../service/catalogue/deletions.js';
import { SOURCE_KINDS } from '../../service/sources/settings.js';
import { refreshStatistics, registerSource, sources } from '../../service/sources/sources.js';
import { updateSource } from '../../service/sources/updates.js';
import { changeTriples } from '../../service/sources/writes.js';
import { DEFAULT_GRAPHS } from '../../sources/source.js';
import { dataPath } from '../http/data-route.js';
import { builder } from '../schema/builder.js';
import { nameFilters } from '../schema/connection.js';
import { describedEnum } from '../schema/described-enum.js';
import { entity, lookUpField, withinTeam } from '../schema/entity.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';
import {
  PostgresSourceChanges,
  PostgresSourceInput,
  PostgresSourceType,
  SparqlSourceChanges,
  SparqlSourceInput,
  SparqlSourceType,
} from './source-settings.js';
import { WarningType } from './warning.js';

const SourceKind = describedEnum('SourceKind', 'Where the triples of a source are.', SOURCE_KINDS, {
  HOSTED: 'In the service. The source starts empty.',
  SPARQL: 'Behind a SPARQL endpoint, which the service only reads.',
  POSTGRES: 'In a table of another PostgreSQL, which the service only reads.',
});

const DefaultGraph = describedEnum(
  'DefaultGraph',
  'What a query matches outside GRAPH, if it has no FROM.',
  DEFAULT_GRAPHS,
  {
    UNION:
      'The merge of all graphs, in which a triple counts once. For an endpoint, what the server or `graphs` makes it.',
    STRICT: 'Only the triples that were written to no named graph. Not for an endpoint.',
  },
);

export const SourceType = entity('Source', {
  description: 'An RDF dataset, from which statistics and view rows come.',
  reads: withinTeam(sources),
  listField: 'sources',
  filters: (arg) => ({ ...nameFilters(arg), kind: arg({ type: SourceKind, description: 'Only those of this kind.' }) }),
});

lookUpField('source', SourceType, sources);

builder.objectFields(SourceType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
  kind: t.field({ type: SourceKind, description: 'Where its triples are.', resolve: ({ settings }) => settings.kind }),
  defaultGraph: t.field({
    type: DefaultGraph,
    description: 'What its default graph holds.',
    resolve: ({ settings }) => settings.defaultGraph ?? 'UNION',
  }),
  sparql: t.field({
    type: SparqlSourceType,
    nullable: true,
    description: 'Null unless it is an endpoint.',
    resolve: ({ settings }) => (settings.kind === 'SPARQL' ? settings : null),
  }),
  postgres: t.field({
    type: PostgresSourceType,
    nullable: true,
    description: 'Null unless it is a table.',
    resolve: ({ settings }) => (settings.kind === 'POSTGRES' ? settings : null),
  }),
  warnings: t.expose('warnings', { type: [WarningType], description: 'What the latest check of its settings found.' }),
  dataUrl: t.string({
    nullable: true,
    description:
      'Where N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD is sent, gzipped or not. PUT replaces the triples; POST adds. With `?graph=IRI` or `?default` they write that graph alone, and DELETE empties it. View sets follow. Null unless it is hosted.',
    resolve: ({ id, settings }, _args, { origin }) => (settings.kind === 'HOSTED' ? origin + dataPath(id) : null),
  }),
  tripleCount: t.expose('triples', {
    type: 'BigInt',
    nullable: true,
    description:
      'Distinct triples, without inferences. Under STRICT, a triple counts once for each graph that has it. Measured. Null unless it is hosted.',
  }),
  updatedAt: t.expose('updatedAt', {
    type: 'DateTime',
    description: 'When hosted triples last changed, or else `createdAt`.',
  }),
}));

const RegisterSourceInput = builder.inputType('RegisterSourceInput', {
  description: 'With neither `sparql` nor `postgres`, the service hosts the triples.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A label for people.' }),
    sparql: t.field({ type: SparqlSourceInput, description: 'The endpoint that has the triples.' }),
    postgres: t.field({ type: PostgresSourceInput, description: 'The table that has the triples.' }),
    defaultGraph: t.field({ type: DefaultGraph, description: 'It cannot be changed later. Default: UNION.' }),
  }),
});

const RegisterSourcePayload = payloadType('registerSource', 'source', SourceType);

builder.mutationField('registerSource', (t) =>
  t.field({
    type: RegisterSourcePayload,
    description:
      'Creates a source. An endpoint or a table is tried at once. A hosted one gets its triples at its `dataUrl`.',
    args: { input: t.arg({ type: RegisterSourceInput, required: true, description: 'The source to create.' }) },
    resolve: (_root, { input }, { service, teamId }) => registerSource(service, teamId, input),
  }),
);

const RefreshStatisticsInput = builder.inputType('RefreshStatisticsInput', {
  description: 'Names a source.',
  fields: (t) => ({ sourceId: t.id({ required: true, description: 'The id of a `Source`.' }) }),
});

const RefreshStatisticsPayload = payloadType('refreshStatistics', 'source', SourceType);

builder.mutationField('refreshStatistics', (t) =>
  t.field({
    type: RefreshStatisticsPayload,
    description: 'Drops the counts that are kept for a source, so that the next search takes them afresh.',
    args: {
      input: t.arg({ type: RefreshStatisticsInput, required: true, description: 'The source that has changed.' }),
    },
    resolve: (_root, { input }, { service, teamId }) =>
      refreshStatistics(service, teamId, { sourceId: localId(SourceType, input.sourceId) }),
  }),
);

const ChangeTriplesInput = builder.inputType('ChangeTriplesInput', {
  description: 'A blank node label that an answer has shown names that node. Any other blank node is a new one.',
  fields: (t) => ({
    sourceId: t.id({ required: true, description: 'The id of a hosted `Source`.' }),
    insert: t.string({ description: 'The triples to add, in Turtle or TriG.' }),
    delete: t.string({
      description:
        'The triples to remove first, in Turtle or TriG. One that is not stated is passed over. Under UNION, one without a graph leaves every graph.',
    }),
  }),
});

const ChangeTriplesPayload = payloadType('changeTriples', 'source', SourceType);

builder.mutationField('changeTriples', (t) =>
  t.field({
    type: ChangeTriplesPayload,
    description: 'Changes a hosted source, all or nothing. Every view set over it follows moments later, by itself.',
    args: { input: t.arg({ type: ChangeTriplesInput, required: true, description: 'The change to make.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      changeTriples(service, teamId, { ...input, sourceId: localId(SourceType, input.sourceId) }),
  }),
);

const UpdateSourceInput = builder.inputType('UpdateSourceInput', {
  description: 'What is left out stays as it is. A source keeps its kind.',
  fields: (t) => ({
    sourceId: t.id({ required: true, description: 'The id of a `Source`.' }),
    name: t.string({ description: 'Its new label.' }),
    sparql: t.field({ type: SparqlSourceChanges, description: 'For an endpoint.' }),
    postgres: t.field({ type: PostgresSourceChanges, description: 'For a table.' }),
  }),
});

const DeleteSourceInput = builder.inputType('DeleteSourceInput', {
  description: 'Names a source.',
  fields: (t) => ({
    sourceId: t.id({ required: true, description: 'The id of a `Source`.' }),
    deleteSearches: t.boolean({
      description:
        'Delete its ended searches and their recommendations too. Without it, a source that has any is refused.',
    }),
  }),
});

const UpdateSourcePayload = payloadType('updateSource', 'source', SourceType);
const DeleteSourcePayload = deletionPayloadType('deleteSource', SourceType);

builder.mutationFields((t) => ({
  updateSource: t.field({
    type: UpdateSourcePayload,
    description:
      'Renames a source, or changes its settings or credentials, which are tried at once. Its kept counts are then dropped. View sets change at their next refresh.',
    args: { input: t.arg({ type: UpdateSourceInput, required: true, description: 'The changes to make.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      updateSource(service, teamId, { ...input, sourceId: localId(SourceType, input.sourceId) }),
  }),
  deleteSource: t.field({
    type: DeleteSourcePayload,
    description:
      'Deletes a source, with its hosted triples or its credentials. Refused while a view set, or a search that has not ended, uses it.',
    args: { input: t.arg({ type: DeleteSourceInput, required: true, description: 'The source to delete.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      deleteSource(service, teamId, { ...input, sourceId: localId(SourceType, input.sourceId) }),
  }),
}));

import type { InputFieldRef } from '@pothos/core';
import type {
  SparqlSourceInput as EndpointInput,
  PostgresSourceSettings,
  SparqlSourceSettings,
  PostgresSourceInput as TableInput,
} from '../../service/sources/settings.js';
import { builder } from '../schema/builder.js';

const MEANINGS = {
  graphs:
    "IRIs of the only named graphs that are read. The default graph is their merge. With none, the graphs are the server's own.",
  requestTimeout: 'Seconds for one request, up to the last byte of its answer.',
  maxConcurrentRequests: 'The most requests that one process of the service has under way at a time.',
  stableBlankNodes: 'Whether the server gives a blank node the same label in every response.',
  databaseUrl: '`postgres://user:password@host:port/database`, optionally with `sslmode`.',
  table: '`name` or `schema.name`, written as in SQL. It holds terms in N-Triples syntax.',
  columns: "The table's columns.",
  graphColumn:
    'The column of the graph, written as in SQL, if there is one. A row with NULL there is in the default graph.',
  statementTimeout: 'Seconds for one statement.',
};

const CHANGES = 'A setting that is left out stays as it is, and null gives it its default.';

type Columns = PostgresSourceSettings['columns'];
type Place = Exclude<keyof Columns, 'graph'>;

function forEachColumn<Field>(field: (place: Place, description: string) => Field): Record<Place, Field> {
  const of = (place: Place): Field => field(place, `The column of the ${place}, written as in SQL.`);
  return { subject: of('subject'), predicate: of('predicate'), object: of('object') };
}

type InputFields = PothosSchemaTypes.InputFieldBuilder<typeof builder.$inferSchemaTypes, 'InputObject'>;
type OptionalFields<Input> = {
  [Name in keyof Input]-?: InputFieldRef<typeof builder.$inferSchemaTypes, Input[Name] | undefined>;
};

function endpointOptions(t: InputFields): OptionalFields<Omit<EndpointInput, 'endpoint'>> {
  return {
    graphs: t.stringList({ description: MEANINGS.graphs }),
    user: t.string({ description: 'For Basic authentication.' }),
    password: t.string({ description: 'For Basic authentication, with `user`.' }),
    token: t.string({ description: 'For Bearer authentication.' }),
    timeoutSeconds: t.float({ description: `${MEANINGS.requestTimeout} Default: 60.` }),
    maxConcurrentRequests: t.int({ description: `${MEANINGS.maxConcurrentRequests} Default: 2.` }),
    stableBlankNodes: t.boolean({ description: `${MEANINGS.stableBlankNodes} Default: false.` }),
  };
}

export const SparqlSourceInput = builder.inputType('SparqlSourceInput', {
  description: 'A SPARQL endpoint to read. No field gives the credentials back.',
  fields: (t) => ({
    endpoint: t.string({ required: true, description: 'Its http or https URL.' }),
    ...endpointOptions(t),
  }),
});

export const SparqlSourceChanges = builder.inputType('SparqlSourceChanges', {
  description: `${CHANGES} A \`token\` replaces \`user\` and \`password\`, and they replace it.`,
  fields: (t) => ({
    endpoint: t.string({ description: 'Its new URL. Stored credentials never move to another scheme, host or port.' }),
    ...endpointOptions(t),
  }),
});

const TripleColumnsInput = builder.inputType('TripleColumnsInput', {
  description: MEANINGS.columns,
  fields: (t) => ({
    ...forEachColumn((_place, description) => t.string({ required: true, description })),
    graph: t.string({ description: MEANINGS.graphColumn }),
  }),
});

function tableOptions(t: InputFields): OptionalFields<Omit<TableInput, 'url' | 'table'>> {
  return {
    columns: t.field({ type: TripleColumnsInput, description: `${MEANINGS.columns} Default: s, p and o.` }),
    timeoutSeconds: t.float({ description: `${MEANINGS.statementTimeout} Default: 600.` }),
  };
}

export const PostgresSourceInput = builder.inputType('PostgresSourceInput', {
  description: 'A table in PostgreSQL to read. No field gives the credentials back.',
  fields: (t) => ({
    url: t.string({ required: true, description: MEANINGS.databaseUrl }),
    table: t.string({ required: true, description: MEANINGS.table }),
    ...tableOptions(t),
  }),
});

export const PostgresSourceChanges = builder.inputType('PostgresSourceChanges', {
  description: CHANGES,
  fields: (t) => ({
    url: t.string({ description: MEANINGS.databaseUrl }),
    table: t.string({ description: MEANINGS.table }),
    ...tableOptions(t),
  }),
});

export const SparqlSourceType = builder.objectRef<SparqlSourceSettings>('SparqlSource').implement({
  description: 'How an endpoint is read, defaults filled in.',
  fields: (t) => ({
    endpoint: t.exposeString('displayUrl', { description: 'Its URL, less the parts that may hold a secret.' }),
    graphs: t.exposeStringList('graphs', { description: MEANINGS.graphs }),
    timeoutSeconds: t.exposeFloat('timeoutSeconds', { description: MEANINGS.requestTimeout }),
    maxConcurrentRequests: t.exposeInt('maxConcurrentRequests', { description: MEANINGS.maxConcurrentRequests }),
    stableBlankNodes: t.exposeBoolean('stableBlankNodes', { description: MEANINGS.stableBlankNodes }),
  }),
});

const TripleColumnsType = builder.objectRef<Columns>('TripleColumns').implement({
  description: MEANINGS.columns,
  fields: (t) => ({
    ...forEachColumn((place, description) => t.exposeString(place, { description })),
    graph: t.exposeString('graph', { nullable: true, description: MEANINGS.graphColumn }),
  }),
});

export const PostgresSourceType = builder.objectRef<PostgresSourceSettings>('PostgresSource').implement({
  description: 'How a table is read, defaults filled in.',
  fields: (t) => ({
    url: t.exposeString('displayUrl', { description: "The database's URL, without user and password." }),
    table: t.exposeString('table', { description: MEANINGS.table }),
    columns: t.expose('columns', { type: TripleColumnsType, description: MEANINGS.columns }),
    timeoutSeconds: t.exposeFloat('timeoutSeconds', { description: MEANINGS.statementTimeout }),
  }),
});

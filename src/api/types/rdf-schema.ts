import { ENTAILMENTS, type RdfsSchema, RELATIONSHIPS, rowsOfAxioms } from '../../rdf/schema.js';
import { RDFS_DOMAIN, RDFS_RANGE, RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF } from '../../rdf/vocabulary.js';
import { deleteCopied } from '../../service/catalogue/deletions.js';
import { registerSchema, schemas, searchedSchemaTexts, updateSchema } from '../../service/schemas/schemas.js';
import { builder } from '../schema/builder.js';
import { nameFilters } from '../schema/connection.js';
import { describedEnum } from '../schema/described-enum.js';
import { entity, loadFrom, lookUpField, withinTeam } from '../schema/entity.js';
import { localId } from '../schema/ids.js';
import { deletionPayloadType, payloadType } from '../schema/payload.js';
import { slice, sliceArguments } from '../schema/slice.js';
import { AtomType } from './conjunctive-query.js';
import { SourceType } from './source.js';
import { WarningType } from './warning.js';

const PREDICATES = {
  subClassOf: RDFS_SUB_CLASS_OF,
  subPropertyOf: RDFS_SUB_PROPERTY_OF,
  domain: RDFS_DOMAIN,
  range: RDFS_RANGE,
};

const Entailment = describedEnum('Entailment', 'The rules that a schema is read under.', ENTAILMENTS, {
  RDFS: 'Subclasses, subproperties, domains and ranges.',
  OWL: 'Also inverse, symmetric, transitive and equivalent properties, equivalent classes, intersections, unions, `someValuesFrom` and `hasValue`.',
});

export const StatementsType = builder.objectRef<RdfsSchema>('SchemaStatements').implement({
  description: 'The statements of a schema that add answers, as stated and not closed.',
  fields: (t) => ({
    count: t.int({
      description: 'How many `triples` there are.',
      resolve: (schema) => RELATIONSHIPS.reduce((sum, relationship) => sum + schema[relationship].length, 0),
    }),
    owlCount: t.int({
      description: 'How many axioms it has besides, which add answers if its entailment is OWL.',
      resolve: ({ owl, ignoredOwl }) => rowsOfAxioms(owl ?? ignoredOwl).length,
    }),
    triples: t.field({
      type: [AtomType],
      description: 'Subclasses, then subproperties, domains and ranges.',
      args: sliceArguments(t.arg),
      resolve: (schema, range) => {
        const all = RELATIONSHIPS.flatMap((relationship) =>
          schema[relationship].map(([subject, object]) => [subject, PREDICATES[relationship], object] as const),
        );
        return slice(all, range);
      },
    }),
  }),
});

export const RdfSchemaType = entity('RdfSchema', {
  description: 'Statements about classes and properties, from which answers are inferred.',
  reads: withinTeam(schemas),
  listField: 'schemas',
  filters: nameFilters,
});

lookUpField('schema', RdfSchemaType, schemas);

builder.objectFields(RdfSchemaType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
  entailment: t.expose('entailment', { type: Entailment, description: 'The rules that it is read under.' }),
  statements: t.loadable({
    type: StatementsType,
    description: 'What it says.',
    load: async (ids: string[], context) =>
      (await loadFrom(searchedSchemaTexts)(ids, context)).map((text): RdfsSchema => text && JSON.parse(text.json)),
    resolve: ({ id }) => id,
  }),
  deletedAt: t.expose('deletedAt', {
    type: 'DateTime',
    nullable: true,
    description: 'Null, except where `Search.schema` gives one that has been deleted.',
  }),
  warnings: t.expose('warnings', {
    type: [WarningType],
    description: 'What was ignored in the documents or the source.',
  }),
}));

const DocumentInput = builder.inputType('DocumentInput', {
  description: 'An RDF document.',
  fields: (t) => ({
    content: t.string({ required: true, description: 'N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD.' }),
    mediaType: t.string({ description: 'Such as `text/turtle`. Detected from the content when absent.' }),
    baseIri: t.string({ description: 'What relative IRIs resolve against, until the document declares a base.' }),
  }),
});

const RegisterSchemaInput = builder.inputType('RegisterSchemaInput', {
  description: 'A schema in documents, in a source, or in both.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A label for people.' }),
    documents: t.field({
      type: [DocumentInput],
      required: true,
      defaultValue: [],
      description: 'Their statements are merged.',
    }),
    sourceId: t.id({ description: 'The id of a `Source` whose own statements are added, as they are now.' }),
    entailment: t.field({ type: Entailment, description: 'The rules to read it under. Default: RDFS.' }),
  }),
});

const RegisterSchemaPayload = payloadType('registerSchema', 'schema', RdfSchemaType);

builder.mutationField('registerSchema', (t) =>
  t.field({
    type: RegisterSchemaPayload,
    description: 'Reads and stores a schema. Its statements do not become part of any source.',
    args: { input: t.arg({ type: RegisterSchemaInput, required: true, description: 'The schema to store.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      registerSchema(service, teamId, { ...input, sourceId: input.sourceId && localId(SourceType, input.sourceId) }),
  }),
);

const SCHEMA_ID = 'The id of an `RdfSchema`.';

const UpdateSchemaInput = builder.inputType('UpdateSchemaInput', {
  description: 'With `documents` or `sourceId`, all statements are replaced. With neither, they stay.',
  fields: (t) => ({
    schemaId: t.id({ required: true, description: SCHEMA_ID }),
    name: t.string({ description: 'Its new label.' }),
    documents: t.field({ type: [DocumentInput], description: 'As for `registerSchema`.' }),
    sourceId: t.id({ description: 'As for `registerSchema`.' }),
    entailment: t.field({ type: Entailment, description: 'Other rules to read it under. Left out, they stay.' }),
  }),
});

const DeleteSchemaInput = builder.inputType('DeleteSchemaInput', {
  description: 'Names a schema.',
  fields: (t) => ({ schemaId: t.id({ required: true, description: SCHEMA_ID }) }),
});

const UpdateSchemaPayload = payloadType('updateSchema', 'schema', RdfSchemaType);
const DeleteSchemaPayload = deletionPayloadType('deleteSchema', RdfSchemaType);

builder.mutationFields((t) => ({
  updateSchema: t.field({
    type: UpdateSchemaPayload,
    description:
      'Renames a schema, or changes its statements or its entailment. Only searches that start later see the change.',
    args: { input: t.arg({ type: UpdateSchemaInput, required: true, description: 'The changes to make.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      updateSchema(service, teamId, {
        ...input,
        schemaId: localId(RdfSchemaType, input.schemaId),
        sourceId: input.sourceId && localId(SourceType, input.sourceId),
      }),
  }),
  deleteSchema: t.field({
    type: DeleteSchemaPayload,
    description: 'Deletes a schema. Its searches, their recommendations and view sets go on with their own copies.',
    args: { input: t.arg({ type: DeleteSchemaInput, required: true, description: 'The schema to delete.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      deleteCopied(service, teamId, 'schema', localId(RdfSchemaType, input.schemaId)),
  }),
}));

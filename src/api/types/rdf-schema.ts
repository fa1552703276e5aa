import { listSchemas, registerSchema, schemasByIds } from '../../service/schemas.js';
import { builder } from '../builder.js';
import { entity } from '../entity.js';
import { localId } from '../ids.js';
import { payloadType } from '../payload.js';
import { SourceType } from './source.js';
import { WarningType } from './warning.js';

export const RdfSchemaType = entity('RdfSchema', {
  description: 'Subclass, subproperty, domain and range statements, from which answers are inferred.',
  byIds: schemasByIds,
  listField: 'schemas',
  list: listSchemas,
});

builder.objectFields(RdfSchemaType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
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
  description: 'An RDFS schema in documents, in a source, or in both.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A label for people.' }),
    documents: t.field({
      type: [DocumentInput],
      required: true,
      defaultValue: [],
      description: 'Their statements are merged.',
    }),
    sourceId: t.id({ description: 'The id of a `Source` whose own RDFS statements are added, as they are now.' }),
  }),
});

const RegisterSchemaPayload = payloadType('registerSchema', 'schema', RdfSchemaType);

builder.mutationField('registerSchema', (t) =>
  t.field({
    type: RegisterSchemaPayload,
    description: 'Reads and stores an RDFS schema. Its statements do not become part of any source.',
    args: { input: t.arg({ type: RegisterSchemaInput, required: true, description: 'The schema to store.' }) },
    resolve: (_root, { input }, { service, teamId }) =>
      registerSchema(service, teamId, { ...input, sourceId: input.sourceId && localId(SourceType, input.sourceId) }),
  }),
);

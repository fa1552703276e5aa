import { listSources, registerSource, sourcesByIds } from '../../service/sources.js';
import { builder } from '../builder.js';
import { entity } from '../entity.js';
import { dataPath } from '../http/data-route.js';
import { payloadType } from '../payload.js';

export const SourceType = entity('Source', {
  description: 'An RDF graph, hosted by the service. It starts empty.',
  byIds: sourcesByIds,
  listField: 'sources',
  list: listSources,
});

builder.objectFields(SourceType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
  dataUrl: t.string({
    nullable: true,
    description: 'Where N-Triples, Turtle or RDF/XML is sent, gzipped or not. PUT replaces the triples; POST adds.',
    resolve: ({ id }, _args, { origin }) => origin + dataPath(id),
  }),
  tripleCount: t.expose('triples', { type: 'BigInt', description: 'Distinct triples, without inferences. Measured.' }),
  updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When the triples last changed.' }),
}));

const RegisterSourceInput = builder.inputType('RegisterSourceInput', {
  description: 'A source whose triples the service hosts.',
  fields: (t) => ({ name: t.string({ required: true, description: 'A label for people.' }) }),
});

const RegisterSourcePayload = payloadType('registerSource', 'source', SourceType);

builder.mutationField('registerSource', (t) =>
  t.field({
    type: RegisterSourcePayload,
    description: 'Creates an empty source. Send its triples to its `dataUrl`.',
    args: { input: t.arg({ type: RegisterSourceInput, required: true, description: 'The source to create.' }) },
    resolve: (_root, { input }, { service, teamId }) => registerSource(service, teamId, input),
  }),
);

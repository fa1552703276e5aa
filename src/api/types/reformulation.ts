import { MAX_FLAT_TERMS, type PatternUnion } from '../../reformulation/reformulate.js';
import { type Reformulation, reformulateQuery } from '../../service/schemas/reformulations.js';
import { builder } from '../schema/builder.js';
import { localId } from '../schema/ids.js';
import { ConjunctiveQueryType } from './conjunctive-query.js';
import { RdfSchemaType } from './rdf-schema.js';

const PatternUnionType = builder.objectRef<PatternUnion>('PatternUnion').implement({
  description: 'The flat union of one basic graph pattern of a query. It keeps no duplicates.',
  fields: (t) => ({
    pattern: t.field({
      type: ConjunctiveQueryType,
      description: 'The pattern. Its head is the variables that the rest of the query uses.',
      resolve: ({ pattern }) => pattern,
    }),
    size: t.field({ type: 'BigInt', description: 'Its share of `Reformulation.size`.', resolve: ({ size }) => size }),
    terms: t.field({
      type: [ConjunctiveQueryType],
      nullable: true,
      description: 'Its share of `Reformulation.terms`.',
      resolve: ({ terms }) => terms,
    }),
  }),
});

const ReformulationType = builder.objectRef<Reformulation>('Reformulation').implement({
  description: 'A query that gives on the data as it is what the original gives with all inferences.',
  fields: (t) => ({
    size: t.field({
      type: 'BigInt',
      description:
        'Terms in the flat unions of all patterns. Where `terms` is null, counted before redundant ones are dropped.',
      resolve: async ({ flat }) => (await flat()).size,
    }),
    terms: t.field({
      type: [ConjunctiveQueryType],
      nullable: true,
      description: `The flat union of each pattern, one after the other. Null past ${MAX_FLAT_TERMS} terms.`,
      resolve: async ({ flat }) => (await flat()).terms,
    }),
    patterns: t.field({
      type: [PatternUnionType],
      description: 'The same, pattern by pattern. OPTIONAL, UNION, subqueries and paths make a query have several.',
      resolve: async ({ flat }) => (await flat()).patterns,
    }),
    sparql: t.string({
      description:
        'Standard SPARQL that keeps duplicates. A join of unions: it grows with the sum of the alternatives.',
      resolve: ({ sparql }) => sparql(),
    }),
  }),
});

builder.queryField('reformulate', (t) =>
  t.field({
    type: ReformulationType,
    description: "Writes a schema's inferences into a query, for a store that does no reasoning.",
    args: {
      schemaId: t.arg.id({ required: true, description: 'The id of an `RdfSchema`.' }),
      sparql: t.arg.string({ required: true, description: 'Any query that a workload may hold.' }),
      baseIri: t.arg.string({ description: 'What relative IRIs resolve against, until the query declares a BASE.' }),
      minimal: t.arg.boolean({
        required: true,
        defaultValue: true,
        description: 'Whether to drop every term of the flat union that another term contains.',
      }),
    },
    resolve: (_root, { schemaId, sparql, baseIri, minimal }, { service, teamId }) =>
      reformulateQuery(
        service,
        { teamId, signal: service.closed },
        { schemaId: localId(RdfSchemaType, schemaId), sparql, baseIri: baseIri ?? undefined, minimal },
      ),
  }),
);

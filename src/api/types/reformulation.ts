import type { Query } from '../../query/algebra.js';
import { parseQuery } from '../../query/parse.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { type FlatUnions, MAX_FLAT_TERMS, type PatternUnion, reformulate } from '../../reformulation/reformulate.js';
import { schemasByIds } from '../../service/schemas.js';
import { printReformulation } from '../../sources/sparql/query-printer.js';
import { builder } from '../builder.js';
import { localId } from '../ids.js';
import { ConjunctiveQueryType } from './conjunctive-query.js';
import { RdfSchemaType } from './rdf-schema.js';

interface Reformulation {
  readonly query: Query;
  readonly schema: RdfsSchema;
  readonly minimal: boolean;
  /** Costly, so it is worked out only if a field needs it. */
  flat?: FlatUnions;
}

function flatUnion(reformulation: Reformulation): FlatUnions {
  const { query, schema, minimal } = reformulation;
  reformulation.flat ??= reformulate(query, schema, { minimal });
  return reformulation.flat;
}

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
      resolve: (reformulation) => flatUnion(reformulation).size,
    }),
    terms: t.field({
      type: [ConjunctiveQueryType],
      nullable: true,
      description: `The flat union of each pattern, one after the other. Null past ${MAX_FLAT_TERMS} terms.`,
      resolve: (reformulation) => flatUnion(reformulation).terms,
    }),
    patterns: t.field({
      type: [PatternUnionType],
      description: 'The same, pattern by pattern. OPTIONAL, UNION, subqueries and paths make a query have several.',
      resolve: (reformulation) => flatUnion(reformulation).patterns,
    }),
    sparql: t.string({
      description:
        'Standard SPARQL that keeps duplicates. A join of unions: it grows with the sum of the alternatives.',
      resolve: ({ query, schema }) => printReformulation(query, schema),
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
    resolve: async (_root, { schemaId, sparql, baseIri, minimal }, { service, teamId }) => {
      const [record] = await schemasByIds(service, teamId, [localId(RdfSchemaType, schemaId)]);
      if (!record) throw new InputError('NOT_FOUND', 'There is no schema with this id.');
      return { query: parseQuery(sparql, baseIri ?? undefined), schema: record.schema, minimal };
    },
  }),
);

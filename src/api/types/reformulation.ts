import type { Query } from '../../query/algebra.js';
import { parseQuery } from '../../query/parse.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { FlatUnion } from '../../reformulation/flat.js';
import { MAX_FLAT_TERMS, reformulate } from '../../reformulation/reformulate.js';
import { schemasByIds } from '../../service/schemas.js';
import { printReformulation } from '../../sources/sparql/print.js';
import { builder } from '../builder.js';
import { localId } from '../ids.js';
import { ConjunctiveQueryType } from './conjunctive-query.js';
import { RdfSchemaType } from './rdf-schema.js';

interface Reformulation {
  readonly query: Query;
  readonly schema: RdfsSchema;
  readonly minimal: boolean;
  /** Costly, so it is worked out only if a field needs it. */
  flat?: FlatUnion;
}

function flatUnion(reformulation: Reformulation): FlatUnion {
  const { query, schema, minimal } = reformulation;
  reformulation.flat ??= reformulate(query, schema, { minimal });
  return reformulation.flat;
}

const ReformulationType = builder.objectRef<Reformulation>('Reformulation').implement({
  description: 'A query that gives on the data as it is what the original gives with all inferences.',
  fields: (t) => ({
    size: t.field({
      type: 'BigInt',
      description: 'Terms in the flat union. Where `terms` is null, counted before redundant ones are dropped.',
      resolve: (reformulation) => flatUnion(reformulation).size,
    }),
    terms: t.field({
      type: [ConjunctiveQueryType],
      nullable: true,
      description: `The flat union, which keeps no duplicates. Null past ${MAX_FLAT_TERMS} terms.`,
      resolve: (reformulation) => flatUnion(reformulation).terms,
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
      sparql: t.arg.string({ required: true, description: 'SELECT or SELECT DISTINCT over a basic graph pattern.' }),
      minimal: t.arg.boolean({
        required: true,
        defaultValue: true,
        description: 'Whether to drop every term of the flat union that another term contains.',
      }),
    },
    resolve: async (_root, { schemaId, sparql, minimal }, { service, teamId }) => {
      const [record] = await schemasByIds(service, teamId, [localId(RdfSchemaType, schemaId)]);
      if (!record) throw new InputError('NOT_FOUND', 'There is no schema with this id.');
      return { query: parseQuery(sparql), schema: record.schema, minimal };
    },
  }),
);

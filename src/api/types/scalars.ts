import { GraphQLError, Kind, valueFromASTUntyped } from 'graphql';
import { builder } from '../schema/builder.js';

function readInteger(value: unknown): bigint {
  if (Number.isSafeInteger(value) || (typeof value === 'string' && /^-?\d{1,100}$/.test(value))) {
    return BigInt(value as number | string);
  }
  throw new GraphQLError('A BigInt is a string of up to 100 decimal digits, or a whole number below 2^53.');
}

builder.scalarType('BigInt', {
  description: 'An integer of any size, written as a decimal string. It is also read from a number.',
  serialize: (value) => BigInt(typeof value === 'number' ? Math.round(value) : value).toString(),
  parseValue: readInteger,
  parseLiteral: (node) => readInteger(node.kind === Kind.INT ? node.value : valueFromASTUntyped(node)),
});

builder.scalarType('DateTime', {
  description: 'An instant in ISO 8601 form, in UTC.',
  serialize: (date) => date.toISOString(),
});

builder.scalarType('Term', {
  description: 'An RDF term in N-Triples syntax, such as `<http://example.org/a>`, `"chat"@fr` or `_:b1`.',
  serialize: (term) => term,
  // The syntax is checked where the term is used, so that the error can name the parameter.
  parseValue: (value) => {
    if (typeof value === 'string') return value;
    throw new GraphQLError('A Term is a string in N-Triples syntax.');
  },
});

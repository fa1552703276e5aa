import { builder } from '../builder.js';

builder.scalarType('BigInt', {
  description: 'An integer of any size, written as a decimal string.',
  serialize: (value) => BigInt(typeof value === 'number' ? Math.round(value) : value).toString(),
});

builder.scalarType('DateTime', {
  description: 'An instant in ISO 8601 form, in UTC.',
  serialize: (date) => date.toISOString(),
});

builder.scalarType('Term', {
  description: 'An RDF term in N-Triples syntax, such as `<http://example.org/a>`, `"chat"@fr` or `_:b1`.',
  serialize: (term) => term,
});

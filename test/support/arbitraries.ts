import fc from 'fast-check';

// Few terms, so that random atoms match, join and meet the schema's corner cases often.
const ex = (name) => `<http://example.org/${name}>`;
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const nodes = ['a', 'b', 'c'].map(ex);
const classes = ['A', 'B', 'C'].map(ex);
const properties = ['p', 'q', 'r'].map(ex);
const literals = ['"one"', '"two"@en'];
const variables = ['?x', '?y', '?z', '?w'];

const weighted = (...choices) =>
  fc.oneof(...choices.map(([weight, values]) => ({ weight, arbitrary: fc.constantFrom(...values) })));
const list = (item, minLength, maxLength) =>
  fc.uniqueArray(item, { minLength, maxLength, size: 'max', selector: (value) => JSON.stringify(value) });

const schemaClass = weighted([7, classes], [1, ['_:schemaClass']]);
const schemaProperty = weighted([10, properties], [2, [TYPE]], [1, ['_:schemaProperty']]);

/** With cycles, blank nodes, and `rdf:type` in every place. */
export const schemas = fc.record({
  subClassOf: list(fc.tuple(schemaClass, schemaClass), 0, 3),
  subPropertyOf: list(fc.tuple(schemaProperty, schemaProperty), 0, 2),
  domain: list(fc.tuple(schemaProperty, schemaClass), 0, 2),
  range: list(fc.tuple(schemaProperty, schemaClass), 0, 2),
});

const resource = weighted([10, nodes], [1, classes], [1, properties], [1, ['_:data']]);

export const graphs = fc
  .array(
    fc.oneof(
      { weight: 6, arbitrary: fc.tuple(resource, fc.constantFrom(...properties), resource) },
      { weight: 2, arbitrary: fc.tuple(resource, fc.constant(TYPE), weighted([9, classes], [1, literals])) },
      { weight: 2, arbitrary: fc.tuple(resource, fc.constantFrom(...properties), fc.constantFrom(...literals)) },
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((triples) => [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()]);

const subject = weighted([9, variables], [1, nodes]);
const atom = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(
      subject,
      weighted([12, properties], [2, ['?v']], [1, variables]),
      weighted([12, variables], [2, nodes], [1, literals], [1, classes]),
    ),
  },
  { weight: 1, arbitrary: fc.tuple(subject, fc.constant(TYPE), weighted([2, classes], [1, variables])) },
);

/** Conjunctive queries, connected or not, with any subset of their variables as the head. */
export const patterns = (maxAtoms = 4) =>
  list(atom, 1, maxAtoms).chain((atoms) =>
    fc
      .shuffledSubarray([...new Set(atoms.flat().filter((slot) => slot.startsWith('?')))])
      .map((head) => ({ head, atoms, nonLiteral: [] })),
  );

/** SELECT queries as text. `?unbound` stands in for an empty selection. */
export const selectQueries = (maxAtoms = 4) =>
  fc.tuple(patterns(maxAtoms), fc.boolean()).map(([{ head, atoms }, distinct]) => {
    const selected = head.length > 0 ? head : ['?unbound'];
    const body = atoms.map((triple) => triple.join(' ')).join(' . ');
    return { variables: selected, sparql: `SELECT ${distinct ? 'DISTINCT ' : ''}${selected.join(' ')} { ${body} }` };
  });

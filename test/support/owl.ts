import fc from 'fast-check';
import { schemas } from './arbitraries.js';
import { saturateGraphs } from './datasets.js';
import { saturate } from './oracle.js';
import { ex } from './searching.js';

const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const THING = '<http://www.w3.org/2002/07/owl#Thing>';

/** The rules of RDFS and OWL 2 RL to a fixpoint, round after round, written without any of the product's reasoning. */
export function saturateOwl(triples, { owl, ...rdfs }) {
  const facts = new Map();
  const add = (s, p, o) => s.startsWith('"') || facts.set(`${s} ${p} ${o}`, [s, p, o]);
  const has = (s, p, o) => facts.has(`${s} ${p} ${o}`);
  for (const triple of triples) add(...triple);
  for (let before = -1; before < facts.size; ) {
    before = facts.size;
    const byProperty = new Map();
    for (const triple of facts.values()) byProperty.get(triple[1])?.push(triple) ?? byProperty.set(triple[1], [triple]);
    const each = (property, visit) => {
      for (const [s, , o] of byProperty.get(property) ?? []) visit(s, o);
    };
    const byClass = new Map();
    each(TYPE, (s, o) => byClass.get(o)?.push(s) ?? byClass.set(o, [s]));
    const members = (type) => byClass.get(type) ?? [];
    const bothWays = (pairs) => pairs.flatMap((pair) => [pair, pair.toReversed()]);

    for (const [a, b] of [...rdfs.subClassOf, ...bothWays(owl.equivalentClass)])
      for (const s of members(a)) add(s, TYPE, b);
    for (const [a, b] of [...rdfs.subPropertyOf, ...bothWays(owl.equivalentProperty)]) each(a, (s, o) => add(s, b, o));
    for (const [p, type] of rdfs.domain) each(p, (s) => add(s, TYPE, type));
    for (const [p, type] of rdfs.range) each(p, (_, o) => add(o, TYPE, type));
    for (const [a, b] of bothWays(owl.inverseOf)) each(a, (s, o) => add(o, b, s));
    for (const [p] of owl.SymmetricProperty) each(p, (s, o) => add(o, p, s));
    for (const [p] of owl.TransitiveProperty) {
      const next = new Map();
      each(p, (s, o) => next.get(s)?.push(o) ?? next.set(s, [o]));
      each(p, (s, o) => next.get(o)?.map((end) => add(s, p, end)));
    }
    for (const [type, ...all] of owl.intersectionOf) {
      for (const s of members(all[0])) if (all.every((one) => has(s, TYPE, one))) add(s, TYPE, type);
      for (const s of members(type)) for (const one of all) add(s, TYPE, one);
    }
    for (const [type, ...any] of owl.unionOf) for (const s of any.flatMap(members)) add(s, TYPE, type);
    for (const [type, p, filler] of owl.someValuesFrom)
      each(p, (s, o) => (filler === THING || has(o, TYPE, filler)) && add(s, TYPE, type));
    for (const [type, p, value] of owl.hasValue) {
      each(p, (s, o) => o === value && add(s, TYPE, type));
      for (const s of members(type)) add(s, p, value);
    }
  }
  const hidden = new Set(
    [...Object.values(rdfs), ...Object.values(owl)].flat(2).filter((term) => term.startsWith('_:')),
  );
  return [...facts.values()].filter((triple) => !triple.some((term) => hidden.has(term)));
}

/** Each graph of a dataset by itself. */
export const saturateOwlGraphs = (triples, schema) => saturateGraphs(triples, schema, saturateOwl);

const type = fc.constantFrom(...['A', 'B', 'C', 'A', 'B', 'C'].map(ex), '_:schemaClass', '_:restriction');
const property = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...['p', 'q', 'r'].map(ex)) },
  fc.constantFrom(TYPE, '_:schemaProperty', '_:schemaProperty'),
);
const some = (maxLength, ...parts) =>
  fc.oneof(fc.constant([]), fc.array(fc.tuple(...parts), { minLength: 1, maxLength }));

/** Over the terms of arbitraries.ts, with cycles, blank nodes, and `rdf:type` as a property. */
export const owlSchemas = fc
  .tuple(
    fc.oneof(
      schemas,
      schemas.map(({ subClassOf }) => ({ subClassOf, subPropertyOf: [], domain: [], range: [] })),
    ),
    fc.record({
      inverseOf: some(1, property, property),
      equivalentProperty: fc.oneof(fc.constant([]), some(1, property, property)),
      equivalentClass: fc.oneof(fc.constant([]), some(1, type, type)),
      SymmetricProperty: fc.oneof(fc.constant([]), some(1, property)),
      TransitiveProperty: some(2, property),
      intersectionOf: some(2, type, type, type),
      unionOf: fc.oneof(fc.constant([]), some(1, type, type, type)),
      someValuesFrom: some(2, type, property, fc.oneof({ weight: 6, arbitrary: type }, fc.constant(THING))),
      hasValue: some(1, type, property, fc.constantFrom(ex('a'), ex('b'), '"one"')),
    }),
  )
  .map(([rdfs, owl]) => ({ ...rdfs, owl }));

const OWL = (name) => `<http://www.w3.org/2002/07/owl#${name}>`;
const RDF = (name) => `<http://www.w3.org/1999/02/22-rdf-syntax-ns#${name}>`;

/** What `saturateOwl` takes, from a schema's triples and without the product's reader. */
export function owlSchemaIn(triples) {
  const pairs = (predicate) => triples.filter(([, p]) => p === predicate).map(([s, , o]) => [s, o]);
  const [first, rest, onProperty] = [RDF('first'), RDF('rest'), OWL('onProperty')].map((p) => new Map(pairs(p)));
  const members = (list) => (first.has(list) ? [first.get(list), ...members(rest.get(list))] : []);
  const named = (names, rowsOf) => Object.fromEntries(names.split(' ').map((name) => [name, rowsOf(name)]));
  return {
    ...named('subClassOf subPropertyOf domain range', (name) =>
      pairs(`<http://www.w3.org/2000/01/rdf-schema#${name}>`),
    ),
    owl: {
      ...named('inverseOf equivalentProperty equivalentClass', (name) => pairs(OWL(name))),
      ...named('SymmetricProperty TransitiveProperty', (name) => pairs(TYPE).filter(([, kind]) => kind === OWL(name))),
      ...named('intersectionOf unionOf', (name) => pairs(OWL(name)).map(([type, list]) => [type, ...members(list)])),
      ...named('someValuesFrom hasValue', (name) =>
        pairs(OWL(name)).map(([type, end]) => [type, onProperty.get(type), end]),
      ),
    },
  };
}

/** Those without a rule of several premises, so that views hold all that they infer. */
export const onePremiseSchemas = owlSchemas.map(({ owl, ...rdfs }) => ({
  ...rdfs,
  owl: { ...owl, TransitiveProperty: [], intersectionOf: [], someValuesFrom: [] },
}));

/** For tests of what sources give for a view. */
export const viewSchemas = fc.oneof({ weight: 2, arbitrary: schemas }, onePremiseSchemas);

export const saturateUnder = (triples, schema) => (schema.owl ? saturateOwl : saturate)(triples, schema);

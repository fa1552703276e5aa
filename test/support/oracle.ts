import { Store } from 'oxigraph';

const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

/** Table 1 to a fixpoint, written without any of the product's reasoning. Terms are N-Triples strings. */
export function saturate(triples, schema) {
  const objects = (statements) => {
    const index = new Map();
    for (const [subject, object] of statements) index.set(subject, [...(index.get(subject) ?? []), object]);
    return (subject) => index.get(subject) ?? [];
  };
  const [superClasses, superProperties] = [objects(schema.subClassOf), objects(schema.subPropertyOf)];
  const [domains, ranges] = [objects(schema.domain), objects(schema.range)];
  const facts = new Map();
  const add = (...triple) => facts.has(triple.join(' ')) || facts.set(triple.join(' '), triple);
  for (const triple of triples) add(...triple);
  for (const [s, p, o] of facts.values()) {
    if (p === TYPE) for (const type of superClasses(o)) add(s, TYPE, type);
    for (const property of superProperties(p)) add(s, property, o);
    for (const type of domains(p)) add(s, TYPE, type);
    if (!o.startsWith('"')) for (const type of ranges(p)) add(o, TYPE, type);
  }
  const schemaTerms = [schema.subClassOf, schema.subPropertyOf, schema.domain, schema.range].flat(2);
  const hidden = new Set(schemaTerms.filter((term) => term.startsWith('_:')));
  return [...facts.values()].filter((triple) => !triple.some((term) => hidden.has(term)));
}

export const toNTriples = (triples) => triples.map((triple) => `${triple.join(' ')} .\n`).join('');

/** Rows in a fixed order, so that two bags compare with `toEqual`. */
export const sortRows = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** Oxigraph over the triples as given: pass `saturate(...)` for the answers that the views owe. */
export function oracle(triples) {
  const store = new Store();
  // Oxigraph renames blank nodes as it loads, so they travel as IRIs. isLiteral tells the same of both.
  const loadable = triples.map((triple) => triple.map((t) => (t.startsWith('_:') ? `<urn:blank:${t.slice(2)}>` : t)));
  store.load(toNTriples(loadable), { format: 'application/n-triples', lenient: true });
  const show = (term) => (term ? term.toString().replace(/^<urn:blank:(.*)>$/, '_:$1') : null);

  /** One array of N-Triples terms a row, null where unbound. `variables` may have their "?" or not. */
  const select = (sparql, variables) =>
    store.query(sparql).map((row) => variables.map((name) => show(row.get(name.replace('?', '')))));

  /** The rows of a query of any form, as the engine gives them. */
  const answer = (sparql, { form, variables }) => {
    if (form === 'SELECT') return select(sparql, variables);
    if (form === 'ASK') return store.query(sparql) ? [[]] : [];
    return store.query(sparql).map(({ subject, predicate, object }) => [subject, predicate, object].map(show));
  };

  /** A conjunctive query's rows, one for each match of its body. */
  const matches = ({ head, atoms, nonLiteral = [] }) => {
    const filters = nonLiteral.map((name) => `FILTER(!isLiteral(${name}))`).join(' ');
    const rows = select(`SELECT * { ${toNTriples(atoms)} ${filters} }`, head);
    return rows.map((row) => row.map((term, column) => (head[column].startsWith('?') ? term : head[column])));
  };

  /** A conjunctive query's distinct rows, and the number of matches of each. */
  const table = (query) => {
    const counts = new Map();
    for (const row of sortRows(matches(query))) counts.set(row, (counts.get(row) ?? 0) + 1);
    return { rows: [...counts.keys()].map((row) => JSON.parse(row)), counts: [...counts.values()] };
  };

  return { select, answer, matches, table };
}

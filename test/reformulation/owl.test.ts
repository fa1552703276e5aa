import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { readSchemaDocument, schemaFrom } from '../../src/rdf/read-schema.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { unfold } from '../../src/reformulation/owl/unfold.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { printView } from '../../src/sources/sparql/print.js';
import { reformulated } from '../../src/sources/sparql/query-printer.js';
import { algebraQueries, graphQueries, NAMED_NODES, pathQueries } from '../support/algebra-arbitraries.js';
import { naiveTables } from '../support/answering.js';
import { graphs, selectQueries } from '../support/arbitraries.js';
import { asSeen, chosen, datasetOracle, datasets, GRAPH_NAMES } from '../support/datasets.js';
import { oracle, sortRows } from '../support/oracle.js';
import { owlSchemas, saturateOwl, saturateOwlGraphs } from '../support/owl.js';
import { ex, loadViews, madeUpAdapter, search } from '../support/searching.js';

const SEED = Number(process.env.SEED ?? 14);
const RUNS = Number(process.env.RUNS ?? 150);
const PREFIX = 'PREFIX : <http://example.org/> ';

/** Each atom is matched by its union over the stated triples, as a source would. */
function tablesOver(triples, schema) {
  const stated = naiveTables(triples);
  return (view) => {
    const { unions } = factorize(
      { ...view, head: [...new Set(view.atoms.flat().filter((slot) => slot[0] === '?'))] },
      schema,
      true,
    );
    const matches = unions.flatMap(({ variables, branches }, at) =>
      branches.flatMap((branch) => {
        const columns = branch.head.filter((slot) => slot[0] === '?');
        return stated({ ...branch, head: columns }).rows.map((row) => {
          const termFor = (slot) =>
            variables.includes(slot) ? (row[columns.indexOf(slot)] ?? branch.head[variables.indexOf(slot)]) : slot;
          return view.atoms[at].map(termFor);
        });
      }),
    );
    return naiveTables([...new Map(matches.map((triple) => [triple.join(' '), triple])).values()])(view);
  };
}

async function answer(
  sparql,
  triples,
  schema,
  { parameters = {}, reasoning = 'POST_REFORMULATION', timeLimitSeconds = 0 } = {},
) {
  const query = unfold(parseQuery(sparql, undefined, Object.keys(parameters)), schema);
  const settings = { ...DEFAULT_SETTINGS, strategy: 'DFS', costModel: 'PAPER', reasoning, timeLimitSeconds };
  const { recommendation } = await search(
    { workload: [{ name: 'q', weight: 1, query }], schema, settings },
    madeUpAdapter(),
  );
  expect(JSON.stringify(recommendation.views)).not.toContain('_:');
  return loadViews(
    recommendation,
    reasoning === 'PRE_REFORMULATION' ? naiveTables(triples) : tablesOver(triples, schema),
  ).answer('q', { parameters });
}

/** The product's own engine runs the printed text, since Oxigraph matches a triple once for each graph of a merge. */
async function printedAnswer(sparql, triples, schema) {
  const query = parseQuery(sparql);
  const { variables, rows } = await answer(reformulated(query, schema).sparql, triples, EMPTY_SCHEMA);
  return query.variables.length > 0 ? { variables, rows } : { variables: [], rows: rows.map(() => []) };
}

const plain = (maxAtoms) => selectQueries(maxAtoms).map(({ sparql }) => ({ sparql, forOxigraph: sparql }));
const everything = fc
  .constantFrom(
    'SELECT * { ?s ?p ?o }',
    'SELECT DISTINCT ?o { ?s ?p ?o }',
    ...'ABC'.split('').map((name) => `SELECT * { ?s a ${ex(name)} }`),
  )
  .map((sparql) => ({ sparql, forOxigraph: sparql }));
const given = fc
  .tuple(fc.oneof(everything, plain(2)), fc.constantFrom('a', 'A', 'B', 'p'))
  .map(([query, name]) => ({
    ...query,
    sparql: query.sparql.replaceAll(ex(name), '?given'),
    parameters: { given: ex(name) },
  }))
  .filter(({ sparql }) => sparql.includes('?given'));

test.each([
  ['single triple patterns', everything, 2],
  ['basic graph patterns', plain(3), 1],
  ['parameters', given, 0.5],
  ['the whole algebra', fc.oneof(algebraQueries, pathQueries), 1],
])(
  'under OWL, %s have the answers that Oxigraph gives on the naively saturated data',
  { timeout: 600_000 },
  async (_, queries, share) => {
    const tally = { refused: 0, changed: 0 };
    const settings = fc.record({
      reasoning: fc.constantFrom('POST_REFORMULATION', 'POST_REFORMULATION', 'PRE_REFORMULATION'),
      timeLimitSeconds: fc.constantFrom(0, 0.01),
    });
    const numRuns = RUNS * share;
    const property = fc.asyncProperty(
      owlSchemas,
      graphs,
      queries,
      settings,
      async (schema, graph, { sparql, forOxigraph, parameters }, options) => {
        const triples = [
          ...new Map([...NAMED_NODES, ...graph.slice(0, 14)].map((triple) => [triple.join(' '), triple])).values(),
        ];
        const found = await answer(sparql, triples, schema, { ...options, parameters }).catch((error) => {
          expect(error.message).toMatch(/without end|have no IRI|^Pre-reformulation|more than 2,000/);
        });
        if (!found) return void tally.refused++;
        const [owed, stated] = [saturateOwl(triples, schema), triples].map((data) =>
          sortRows(oracle(data).select(forOxigraph, found.variables)),
        );
        expect(sortRows(found.rows)).toEqual(owed);
        if (owed.length !== stated.length) tally.changed++;
      },
    );
    await fc.assert(property, { seed: SEED, numRuns });
    expect(tally.refused).toBeLessThan(numRuns / 4);
    expect(tally.changed).toBeGreaterThan(numRuns / 10);
  },
);

test('printed SPARQL gives on the stated triples what the query gives on the saturated ones', {
  timeout: 600_000,
}, () => {
  const tally = { refused: 0, changed: 0 };
  const queries = fc.oneof(everything, plain(2), algebraQueries, pathQueries, pathQueries);
  const property = fc.property(owlSchemas, graphs, queries, (schema, graph, { forOxigraph }) => {
    const triples = [...NAMED_NODES, ...graph.slice(0, 14)];
    const query = parseQuery(forOxigraph);
    const variables = query.variables.map((name) => name.slice(1));
    let [printed, inverted] = [];
    try {
      ({ sparql: printed, inverted } = reformulated(query, schema));
    } catch (error) {
      expect(error.message).toMatch(/without end|have no IRI|more than 2,000|cannot be reformulated/);
      return void tally.refused++;
    }
    const proper = triples.filter(([, p, o]) => !(inverted.includes(p) && o.startsWith('"')));
    const owed = sortRows(oracle(saturateOwl(proper, schema)).select(forOxigraph, variables));
    expect(sortRows(oracle(proper).select(printed, variables)), printed).toEqual(owed);
    if (owed.length !== oracle(proper).select(forOxigraph, variables).length) tally.changed++;
  });
  fc.assert(property, { seed: SEED, numRuns: 2 * RUNS });
  expect(tally.refused).toBeLessThan(RUNS);
  expect(tally.changed).toBeGreaterThan(RUNS / 10);
});

test.each([
  ['views', 1],
  ['printed SPARQL', 0.5],
])(
  '%s: OWL applies within each graph, and within the merge that is the default graph',
  { timeout: 600_000 },
  async (way, share) => {
    const tally = { refused: 0, changed: 0 };
    const everywhere = [
      ...NAMED_NODES,
      ...GRAPH_NAMES.flatMap((name) => NAMED_NODES.map((triple) => [...triple, name])),
    ];
    const simple = fc
      .tuple(fc.constantFrom('?s ?p ?o', '?s :p ?o', ':a :q ?o', '?s a :A', '?s a ?o'), fc.nat(2))
      .map(([triple, kind]) => {
        const where = `{ ${[triple, `GRAPH ?g { ${triple} }`, `GRAPH :g { ${triple} }`][kind]} }`;
        const from = kind === 0 ? GRAPH_NAMES.slice(0, 2) : [];
        return {
          dataset: { from, named: [] },
          sparql: `${PREFIX}SELECT * ${from.map((graph) => `FROM ${graph}`).join(' ')} ${where}`,
          forOxigraph: () => `${PREFIX}SELECT * ${where}`,
        };
      });
    const property = fc.asyncProperty(
      owlSchemas,
      datasets,
      fc.oneof(simple, graphQueries),
      async (schema, stated, query) => {
        const isProper = ([, , object]) => way === 'views' || !object.startsWith('"');
        const triples = asSeen([...everywhere, ...stated.slice(0, 24).filter(isProper)]);
        const found = await (way === 'views'
          ? answer(query.sparql, triples, schema)
          : printedAnswer(query.sparql, triples, schema)
        ).catch((error) => {
          expect(error.message).toMatch(/without end|have no IRI|more than 2,000|cannot be reformulated/);
        });
        if (!found) return void tally.refused++;
        const { from, named } = query.dataset;
        const text = query.forOxigraph(from.length + named.length > 0 ? named : GRAPH_NAMES);
        const dataset = chosen(triples, query.dataset);
        const [owed, bare] = [saturateOwlGraphs(dataset, schema), dataset].map((data) =>
          sortRows(datasetOracle(data).select(text, found.variables)),
        );
        expect(sortRows(found.rows), query.sparql).toEqual(owed);
        if (owed.length !== bare.length) tally.changed++;
      },
    );
    const numRuns = Math.ceil(RUNS * share);
    await fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
    expect(tally.refused).toBeLessThan(numRuns / 2);
    expect(tally.changed).toBeGreaterThan(numRuns / 10);
  },
);

async function read(turtle, entailment = 'OWL') {
  const prefixes = `${PREFIX}PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `;
  return schemaFrom(await readSchemaDocument({ content: prefixes + turtle }, 0), entailment);
}

const PARENT =
  ':Parent owl:equivalentClass [ owl:onProperty :child ; owl:someValuesFrom :Person ] ; rdfs:subClassOf :Person .';
const FAMILY = [
  ['a', 'child', 'b'],
  ['b', 'child', 'c'],
].map((triple) => triple.map(ex));

test('a definition whose recursion does not end is named, and refused only where a query depends on it', async () => {
  const { schema } = await read(PARENT);
  await expect(answer(`${PREFIX}ASK { ?x a :Parent }`, FAMILY, schema)).rejects.toThrow(
    /definition of <http:\/\/example.org\/Person>.* without end/,
  );
  expect((await answer(`${PREFIX}SELECT * { ?x :child ?y }`, FAMILY, schema)).rows).toHaveLength(2);
});

test.each([
  [':child rdfs:domain :Person .', ['a']],
  [':child rdfs:range :Person .', ['a', 'b']],
])('%s ends that recursion', async (more, parents) => {
  const { rows } = await answer(`${PREFIX}SELECT * { ?x a :Parent }`, FAMILY, (await read(PARENT + more)).schema);
  expect(rows.flat().sort()).toEqual(parents.map(ex));
});

test('an inverse needs no more than a wider union, and a view holds no literal as a subject', async () => {
  const { schema } = await read(':pointOf owl:inverseOf :hasPoint .');
  const query = parseQuery(`${PREFIX}SELECT * { ?s :pointOf ?o }`);
  expect(unfold(query, schema)).toBe(query);
  const printed = printView(factorize({ ...query.patterns[0], nonLiteral: [] }, schema, false));
  const triples = [
    [ex('v'), ex('hasPoint'), ex('s')],
    [ex('v'), ex('hasPoint'), '"none"'],
  ];
  expect(oracle(triples).select(printed, ['s', 'o'])).toEqual([[ex('s'), ex('v')]]);
});

test('what is ignored is named, under either entailment', async () => {
  const turtle = `:p owl:inverseOf :q ; a owl:FunctionalProperty . :a owl:sameAs :b . :A owl:intersectionOf [ a :NoList ] .
    [ a owl:Restriction ; owl:onProperty :p ; owl:hasValue [] ] .`;
  const messagesUnder = async (entailment) =>
    (await read(turtle, entailment)).warnings.map(({ code, message }) => `${code} ${message}`);
  const always = [
    'IGNORED_OWL This OWL is ignored under any entailment: owl:FunctionalProperty (1), owl:sameAs (1).',
    expect.stringMatching(/^IGNORED_STATEMENT 2 statements are ignored.*intersectionOf/),
  ];
  expect(await messagesUnder('OWL')).toEqual(always);
  expect(await messagesUnder('RDFS')).toEqual([
    expect.stringMatching(/^IGNORED_OWL .*owl:inverseOf \(1\)/),
    expect.stringMatching(/^EMPTY_SCHEMA/),
    ...always,
  ]);
});

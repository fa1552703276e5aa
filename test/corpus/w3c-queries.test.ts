import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { toRdfJs } from '../../src/rdf/term.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import { answerFromViews } from '../support/answering.js';
import { areIsomorphic, pathOf, readManifest } from '../support/w3c-manifest.js';
import { graphIn, resultsIn } from '../support/w3c-results.js';

const MANIFESTS = [
  'sparql10/manifest-evaluation.ttl',
  'sparql11/manifest-sparql11-query.ttl',
  'sparql11/manifest-sparql11-results.ttl',
];

const EXEMPT = {
  'cast/cast-decimal': 'its result respells numbers that it only copies from the data, such as 0E1 as 0.0',
  'csv-tsv-res/tsv03': 'its result respells the 1.0E6 of the data as 1.0e6',
};

const queryOf = ({ values }) => readFileSync(pathOf(values('mf:action', 'qt:query')[0]), 'utf8');

/** Less comments, IRIs and strings. */
const keywordsOf = (entry) => queryOf(entry).replace(/<[^<>\s]*>|"[^"\n]*"|#.*/g, ' ');

const listed = MANIFESTS.flatMap((path) => readManifest(`sparql/${path}`));
const entries = [...new Map(listed.map((entry) => [entry.id, entry])).values()].filter(
  (entry) => entry.type === 'QueryEvaluationTest',
);

/** The suite spells computed numbers in several ways. */
function byValue(term) {
  if (!/"\^\^<.*XMLSchema#(float|double|decimal)>$/.test(term)) return term;
  const { value, datatype } = toRdfJs(term);
  const number = Number(value.replace('INF', 'Infinity'));
  return `${datatype.value} ${datatype.value.endsWith('float') ? Math.fround(number) : number}`;
}

const distinct = (rows) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];

function expectedRows(file, { form, variables }) {
  if (form === 'CONSTRUCT' || form === 'DESCRIBE') return distinct(graphIn(file));
  const expected = resultsIn(file);
  expect(variables.toSorted()).toEqual(expected.variables.toSorted());
  return expected.solutions.map((solution) => variables.map((name) => solution[name] ?? null));
}

/** Without a schema, a reformulation means the same as its query. One that selects nothing has an unbound column. */
async function answerReformulated(sparql, triples, baseIri) {
  const query = parseQuery(sparql, baseIri);
  const answer = await answerFromViews(printReformulation(query, EMPTY_SCHEMA), triples);
  return query.form === 'SELECT' && query.variables.length === 0
    ? { ...answer, variables: [], rows: answer.rows.map(() => []) }
    : answer;
}

const WAYS = {
  'as written': (sparql, triples, baseIri) =>
    answerFromViews(sparql, triples, undefined, { baseIri, strategy: 'COVER' }),
  reformulated: answerReformulated,
};

async function run(entry, answerOf) {
  const { values } = entry;
  const [baseIri] = values('mf:action', 'qt:query');
  // A file that FROM or FROM NAMED names is a graph of the source, like those that the manifest lists.
  const named = [...queryOf(entry).matchAll(/^\s*FROM\s+(?:NAMED\s+)?<(.*?)>/gim)].map(
    ([, file]) => new URL(file, baseIri).href,
  );
  const triples = distinct([
    ...values('mf:action', 'qt:data').flatMap(graphIn),
    ...[...new Set([...values('mf:action', 'qt:graphData'), ...named])].flatMap((file) =>
      graphIn(file).map((triple) => [...triple, `<${file}>`]),
    ),
  ]);
  const answer = await answerOf(queryOf(entry), triples, baseIri);
  let [found, expected] = [answer.rows, expectedRows(values('mf:result')[0], answer)];

  const isComputed = answer.variables.map((name) => new RegExp(`\\bAS\\s+[?$]${name}\\b`, 'i').test(queryOf(entry)));
  const respelt = (row) => row.map((term, column) => (isComputed[column] ? byValue(term) : term));
  [found, expected] = [found.map(respelt), expected.map(respelt)];
  if (values('mf:resultCardinality').some((rule) => rule.endsWith('LaxCardinality'))) {
    const copies = (rows, row) => rows.filter((other) => String(other) === String(row)).length;
    for (const row of found) expect(copies(found, row)).toBeLessThanOrEqual(copies(expected, row));
    [found, expected] = [distinct(found), distinct(expected)];
  }
  if (answer.form === 'SELECT' && /ORDER\s+BY[^}]*$/i.test(keywordsOf(entry))) {
    [found, expected] = [found, expected].map((rows) => rows.map((row, place) => [...row, `${place}`]));
  }
  expect(areIsomorphic(found, expected), `${found.join('\n')}\nis not\n${expected.join('\n')}`).toBe(true);
}

test('at most 2% of the tests are exempt', () => {
  expect(entries.map(({ id }) => id)).toEqual(expect.arrayContaining(Object.keys(EXEMPT)));
  expect(entries).toHaveLength(513);
  expect(Object.keys(EXEMPT).length / entries.length).toBeLessThanOrEqual(0.02);
});

describe.each(Object.entries(WAYS))('%s', (_, answerOf) => {
  for (const entry of entries) {
    const reason = EXEMPT[entry.id];
    if (reason) test(`${entry.id} differs: ${reason}`, () => expect(run(entry, answerOf)).rejects.toThrow('is not'));
    else test(entry.id, () => run(entry, answerOf));
  }
});

import { expect, test } from 'vitest';
import { XSD } from '../../src/rdf/vocabulary.js';
import { viewsFor } from '../support/answering.js';
import { oracle, sortRows } from '../support/oracle.js';
import { ex, loadViews } from '../support/searching.js';

const integer = (value) => `"${value}"^^<${XSD}integer>`;

/** Enough rows for values to be reused, with more terms than slots in some runs, gaps and errors. */
const DATA = Array.from({ length: 300 }, (_, at) => [
  [ex(`s${at}`), ex('kind'), ex(`k${at % 5}`)],
  ...(at % 7 === 0 ? [] : [[ex(`s${at}`), ex('v'), at % 11 === 0 ? '"text"' : integer((at * 37) % 101)]]),
]).flat();

test.each([
  'SELECT ?s { ?s :kind ?k OPTIONAL { ?s :v ?v } FILTER (?v * 2 > ?given || !BOUND(?v)) }',
  'SELECT ?s (COALESCE(?v + ?given, -1) AS ?sum) (?v - 1 < ?given && ?k != :k1 AS ?both) { ?s :kind ?k OPTIONAL { ?s :v ?v } }',
  'SELECT ?k { VALUES ?k { :k0 :k1 } VALUES ?n { 1 99 } FILTER EXISTS { ?s :kind ?k ; :v ?v FILTER (?v + ?n = ?given + ?v * 0) } }',
])("a call of one column has each run's own values: %s", async (text) => {
  const sparql = `PREFIX : <http://example.org/> ${text}`;
  const { recommendation, tableOf } = await viewsFor(sparql, DATA, undefined, { parameters: { given: '' } });
  const views = loadViews(recommendation, tableOf);
  for (const given of [38, 150]) {
    const { variables, rows } = views.answer('q', { parameters: { given: integer(given) } });
    expect(rows).not.toEqual([]);
    expect(sortRows(rows)).toEqual(sortRows(oracle(DATA).select(sparql.replaceAll('?given', given), variables)));
  }
});

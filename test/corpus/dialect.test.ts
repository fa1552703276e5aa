import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import { answerFromViews } from '../support/answering.js';
import { corpusFile } from '../support/corpus.js';

const { prologue, cases } = JSON.parse(readFileSync(corpusFile('../cases/dialect.json'), 'utf8'));

const triplesOf = (turtle) =>
  new Parser()
    .parse(prologue + turtle)
    .map(({ subject, predicate, object }) => [subject, predicate, object].map(fromRdfJs));
const asBag = (rows) => rows.map((bindings) => JSON.stringify(bindings.sort())).sort();

/** Without a schema, a reformulation means the same as its query. */
const WAYS = {
  'as written': (sparql) => sparql,
  reformulated: (sparql) => printReformulation(parseQuery(sparql), EMPTY_SCHEMA),
};

describe.each(cases)('$name', ({ data, queries }) => {
  test.each(Object.entries(WAYS))('%s', async (_, textOf) => {
    for (const query of queries) {
      if (query.refused) {
        const predicate = /<[^>]*>/.exec(query.sparql)[0];
        const answering = async () => answerFromViews(textOf(prologue + query.sparql), triplesOf(data));
        await expect(answering()).rejects.toThrow(`The magic predicate ${predicate}`);
        continue;
      }
      const { variables, rows } = await answerFromViews(textOf(prologue + query.sparql), triplesOf(data));
      const bindings = rows.map((row) => row.flatMap((term, column) => (term ? [[variables[column], term]] : [])));
      expect(asBag(bindings), query.sparql).toEqual(asBag(query.rows.map(Object.entries)));
    }
  });
});

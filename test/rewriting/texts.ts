import { expect } from 'vitest';
import { manifestWorkload } from '../../src/engine/format/manifest-workload.js';
import { rewriterFor, workloadNames } from '../../src/engine/texts.js';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { naiveTables } from '../support/answering.js';
import { saturateGraphs } from '../support/datasets.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { loadViews, madeUpAdapter, search } from '../support/searching.js';

/** Variables whose names begin with `in` are the parameters. */
export const parametersOf = (sparql) => [...new Set(sparql.match(/(?<=\?)in\w*/g))];

/**
 * Views for the texts, which are named `q1`, `q2` and so on. `check` rewrites any text over them, and holds its answer, if
 * there is one, against Oxigraph's. With `isOld` the snapshot does not say whether its rows include the inferences.
 */
export async function textsOver(texts, triples, schema, { isOld = false, ...chosen } = {}) {
  const queries = texts.map((sparql, at) => ({ name: `q${at + 1}`, sparql }));
  const workload = queries.map(({ name, sparql }) => ({
    name,
    weight: 1,
    query: parseQuery(sparql, undefined, parametersOf(sparql)),
  }));
  const settings = { ...DEFAULT_SETTINGS, strategy: 'DFS', costModel: 'PAPER', ...chosen };
  const { recommendation } = await search({ workload, schema, settings }, madeUpAdapter());
  const isSaturated = settings.reasoning !== 'PRE_REFORMULATION';
  const tableOf = naiveTables(saturateGraphs(triples, isSaturated ? schema : EMPTY_SCHEMA));
  const views = loadViews(recommendation, tableOf, manifestWorkload(queries, schema, isOld ? undefined : isSaturated));
  const rewriter = rewriterFor(views, workloadNames(views));
  const reference = oracle(
    saturate(
      triples.filter(({ length }) => length === 3),
      schema,
    ),
  );
  const rewrite = (text) => rewriter.rewrite(text);
  const check = (text, forOxigraph = text) => {
    const rewritten = rewrite(text);
    if (rewritten.refusal) return rewritten;
    const answer = views.call(rewritten.rewriting, rewritten.given).answer();
    if (answer.form === 'SELECT')
      expect(answer.variables.map((name) => `?${name}`)).toEqual(parseQuery(text).variables);
    expect(sortRows(answer.rows), text).toEqual(sortRows(reference.answer(forOxigraph, answer)));
    return { ...rewritten, rows: answer.rows };
  };
  return { views, rewrite, check };
}

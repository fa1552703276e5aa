import { beforeAll, describe, expect, test } from 'vitest';
import type { LoadedViewSet } from '../../src/engine/view-set.js';
import { useHostedStores } from '../sources/hosted-stores.js';
import { sortRows } from '../support/oracle.js';
import { oracleFor, PUBLIC_WORKLOADS, queriesOf, recommendedViews } from '../support/public-workloads.js';

/** Oxigraph takes minutes for Brick's app21, so here its rows are only counted. `npm run bench:answers` compares them. */
const EXPECTED = {
  WatDiv: { queries: 70, answered: 28 },
  SP2Bench: { queries: 17, answered: 15 },
  'Brick, Soda Hall': { queries: 21, answered: 3, rowCounts: { app21: 0 } },
  'Brick, EBU3B': { queries: 21, answered: 1, rowCounts: { app21: 0 } },
  'Brick, Soda Hall with inverses': { queries: 21, answered: 8, rowCounts: { app21: 152 } },
};

const { pool } = useHostedStores();

describe.each(Object.entries(PUBLIC_WORKLOADS))('%s', (title, workload) => {
  const { rowCounts = {}, ...expected } = EXPECTED[title];
  const queries = queriesOf(workload);
  let views: LoadedViewSet;
  let reference: ReturnType<typeof oracleFor>;

  beforeAll(async () => {
    views = await recommendedViews(workload, pool());
    reference = oracleFor(workload);
  });

  test(`${expected.answered} of its ${expected.queries} queries have rows`, () => {
    const answered = queries.filter(({ name }) => views.answer(name).rows.length > 0);
    expect({ queries: queries.length, answered: answered.length }).toEqual(expected);
  });

  test.each(queries)('$name has the answer that Oxigraph gives', ({ name, sparql }) => {
    const answer = views.answer(name);
    if (name in rowCounts) return expect(answer.rows).toHaveLength(rowCounts[name]);
    const rows = reference.answer(sparql, answer);
    if (/ORDER BY/.test(sparql)) expect(sortKeys(answer, sparql)).toEqual(sortKeys({ ...answer, rows }, sparql));
    expect(sortRows(answer.rows)).toEqual(sortRows(rows));
  });
});

/** These queries sort by one variable, which they select. */
function sortKeys({ variables, rows }, sparql) {
  const column = variables.indexOf(/ORDER BY \?(\w+)/.exec(sparql)[1]);
  return rows.map((row) => row[column]);
}

// Compares every answer of the public workloads with Oxigraph's, and times both. Arguments: a workload, then queries.
import { isDeepStrictEqual } from 'node:util';
import pg from 'pg';
import { startEmbeddedPostgres } from '../../src/service/embedded/postgres.js';
import { sortRows } from '../support/oracle.js';
import { oracleFor, PUBLIC_WORKLOADS, queriesOf, recommendedViews } from '../support/public-workloads.js';

const [chosen = '', ...names] = process.argv.slice(2);

function timed(work) {
  const start = performance.now();
  return [work(), performance.now() - start];
}

const postgres = await startEmbeddedPostgres({ throwAway: true });
const pool = new pg.Pool({ connectionString: postgres.url });
try {
  await pool.query('CREATE SCHEMA hosted');
  console.log(
    '| Workload | Query | Rows | Equal | Views, first call | Oxigraph | Ratio |\n|---|---|--:|---|--:|--:|--:|',
  );
  for (const [title, workload] of Object.entries(PUBLIC_WORKLOADS).filter(([title]) => title.includes(chosen))) {
    const views = await recommendedViews(workload, pool);
    const reference = oracleFor(workload);
    for (const { name, sparql } of queriesOf(workload).filter(({ name }) => !names.length || names.includes(name))) {
      const [answer, own] = timed(() => views.answer(name));
      const [expected, theirs] = timed(() => reference.answer(sparql, answer));
      const isEqual = isDeepStrictEqual(sortRows(answer.rows), sortRows(expected));
      if (!isEqual) process.exitCode = 1;
      const times = [`${own.toFixed(1)} ms`, `${theirs.toFixed(1)} ms`, `${(theirs / own).toFixed(1)}×`];
      console.log(`| ${[title, name, expected.length, isEqual ? 'yes' : 'NO', ...times].join(' | ')} |`);
    }
  }
} finally {
  await pool.end();
  await postgres.stop();
}

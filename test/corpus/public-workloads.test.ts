import { beforeAll, describe, expect, test } from 'vitest';
import type { LoadedViewSet } from '../../src/engine/view-set.js';
import { useHostedStores } from '../sources/hosted-stores.js';
import { sortRows } from '../support/oracle.js';
import { oracleFor, PUBLIC_WORKLOADS, queriesOf, recommendedViews } from '../support/public-workloads.js';

const EXPECTED = {
  WatDiv: { queries: 70, answered: 28 },
  SP2Bench: { queries: 17, answered: 15 },
  'Brick, Soda Hall': { queries: 21, answered: 3 },
  'Brick, EBU3B': { queries: 21, answered: 1 },
  'Brick, Soda Hall under OWL': { queries: 21, answered: 8 },
};

const { pool } = useHostedStores();

describe.each(Object.entries(PUBLIC_WORKLOADS))('%s', (title, workload) => {
  const expected = EXPECTED[title];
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
    const rows = name === 'app21' ? app21InPieces(reference, sparql) : reference.answer(sparql, answer);
    if (/ORDER BY/.test(sparql)) expect(sortKeys(answer, sparql)).toEqual(sortKeys({ ...answer, rows }, sparql));
    expect(sortRows(answer.rows)).toEqual(sortRows(rows));
  });
});

/** These queries sort by one variable, which they select. */
function sortKeys({ variables, rows }, sparql) {
  const column = variables.indexOf(/ORDER BY \?(\w+)/.exec(sparql)[1]);
  return rows.map((row) => row[column]);
}

/** Oxigraph takes minutes to join Brick's app21, so it answers each path alone, and they are joined here. */
function app21InPieces({ select }, sparql) {
  const prologue = sparql.slice(0, sparql.indexOf('SELECT'));
  const rowsOf = (pattern, ...variables) => select(`${prologue} SELECT DISTINCT * { ${pattern} }`, variables);
  const instancesOf = (type) => new Set(rowsOf(`?x rdf:type/rdfs:subClassOf* brick:${type}`, 'x').flat());
  const equipment = instancesOf('Equipment');
  const steps = rowsOf('?point (bf:isPointOf|bf:isPartOf)+ ?whole', 'point', 'whole');
  const paths = [...steps.filter(([point, whole]) => point !== whole), ...[...equipment].map((node) => [node, node])];
  const [commands, statuses] = ['Command', 'Status'].map(instancesOf);
  return paths
    .filter(([, whole]) => equipment.has(whole))
    .flatMap(([point, whole]) => [
      ...(commands.has(point) ? [[whole, point, null]] : []),
      ...(statuses.has(point) ? [[whole, null, point]] : []),
    ]);
}

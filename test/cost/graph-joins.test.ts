import { expect, test } from 'vitest';
import { poseProblem } from '../../src/search/problem/problem.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { datasetOracle } from '../support/datasets.js';
import { ex, oracleAdapter, requestFor } from '../support/searching.js';

// Each of 50 graphs describes two things.
const QUADS = Array.from({ length: 100 }, (_, at) =>
  ['name', 'kind', 'size'].map((property) => [ex(`thing${at}`), ex(property), `"${at}"`, ex(`graph${at >> 1}`)]),
).flat();

test.each(['PAPER', 'CALIBRATED'])(
  '%s: atoms that share a subject are expected to share its graph',
  async (costModel) => {
    const request = requestFor(['SELECT * { GRAPH ?g { ?s :name ?n ; :kind ?k ; :size ?z . ?other :name ?m } }'], {
      costModel,
    });
    const { model, terms } = poseProblem(
      request,
      await collectStatistics(request, oracleAdapter(QUADS, datasetOracle)),
    );
    const [{ atoms }] = request.workload[0].query.patterns;
    const rowsOf = (part) => model.rows(terms.encode({ head: part.flat(), atoms: part, nonLiteral: [] }));
    expect(rowsOf(atoms.slice(0, 3))).toBeCloseTo(100);
    // Atoms that meet only in the graph are still joined on it.
    expect(rowsOf(atoms.slice(1))).toBeCloseTo(200);
  },
);

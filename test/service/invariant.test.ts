import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { recommend } from '../../src/search/recommend.js';
import { REASONING_MODES, STRATEGIES } from '../../src/search/settings.js';
import { collectStatistics, viewQueries } from '../../src/search/source-queries.js';
import { SourceAdapters } from '../../src/service/sources/adapters.js';
import { useHostedStores } from '../sources/hosted-stores.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { requestFor, steppedClock } from '../support/searching.js';

const stores = useHostedStores();

async function build(reader, { views, rewritings }, { schema, settings }) {
  const builder = new SnapshotBuilder({ name: 'test', version: '1', views, queries: rewritings });
  for await (const { view, rows, counts } of reader.rows(viewQueries(views, schema, settings.reasoning))) {
    builder.add(view, rows, counts);
  }
  return LoadedViewSet.open(builder.finish());
}

test.each(REASONING_MODES)(
  '%s: with counts and rows from PostgreSQL, each strategy gives the right answers',
  async (reasoning) => {
    const workloads = fc.array(selectQueries(2), { minLength: 2, maxLength: 3 });
    let rows = 0;
    const property = fc.asyncProperty(schemas, graphs, workloads, async (schema, triples, queries) => {
      const { select } = oracle(saturate(triples, schema));
      const expected = queries.map(({ sparql, variables }) => sortRows(select(sparql, variables)));
      rows += expected.flat().length;
      const source = { id: (await stores.create(triples)).id, settings: { kind: 'HOSTED' } };
      const { adapter, remaining } = await new SourceAdapters(stores.pool()).under(source, schema, reasoning);
      const request = requestFor(
        queries.map(({ sparql }) => sparql),
        { reasoning, timeLimitSeconds: 0.05 },
        remaining,
      );

      await adapter.read(async (reader) => {
        const statistics = await collectStatistics(request, reader);
        for (const strategy of STRATEGIES) {
          const settings = { ...request.settings, strategy };
          const { recommendation } = recommend({ ...request, settings }, statistics, steppedClock());
          const viewSet = await build(reader, recommendation, request);
          expect(request.workload.map(({ name }) => sortRows(viewSet.answer(name).rows))).toEqual(expected);
        }
      }, new AbortController().signal);
    });
    await fc.assert(property, { seed: 12, numRuns: 15 });
    expect(rows).toBeGreaterThan(30);
  },
);

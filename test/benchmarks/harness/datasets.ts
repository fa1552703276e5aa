import { createReadStream, readFileSync } from 'node:fs';
import pg from 'pg';
import { saturatedGraph } from '../../../dist/generator/saturated-graph.js';
import { generateWorkload } from '../../../dist/generator/workload.js';
import { readTriples } from '../../../dist/rdf/read.js';
import { readSchemaDocument, schemaFrom } from '../../../dist/rdf/read-schema.js';
import { collectStatistics } from '../../../dist/search/source-queries.js';
import { inTransaction } from '../../../dist/service/database/pool.js';
import { startEmbeddedPostgres } from '../../../dist/service/embedded/postgres.js';
import { loadTriples } from '../../../dist/sources/hosted/load.js';
import { hostedSource } from '../../../dist/sources/hosted/source.js';
import { createHostedStore } from '../../../dist/sources/hosted/store.js';
import { corpusFile } from '../../support/corpus.js';
import { requestFor } from './searches.js';

const FILES = {
  'LUBM(1)': ['lubm/lubm1.nt.gz', 'lubm/univ-bench.owl'],
  WatDiv: ['watdiv/watdiv-sf1.nt.gz'],
};

export const DATASET_NAMES = Object.keys(FILES);

/** Each shape at low and at high commonality. */
export const workloadTypes = (shapes = ['star', 'chain', 'sparse', 'dense', 'mixed']) =>
  shapes.flatMap((shape) => ['low', 'high'].map((commonality) => ({ shape, commonality })));

/** Outside data, hosted in an embedded PostgreSQL. Each data set is loaded when first asked for. */
class Datasets {
  private readonly loaded = new Map();
  private stores = 0;

  constructor(readonly pool) {}

  /** Loads a new store, and returns its id. */
  async host(triples) {
    const storeId = `${++this.stores}`;
    await inTransaction(this.pool, async (client) => {
      await createHostedStore(client, storeId);
      await loadTriples(client, storeId, ReadableStream.from([triples]), 'replace');
    });
    return storeId;
  }

  get(name) {
    if (!this.loaded.has(name)) this.loaded.set(name, this.load(...FILES[name].map(corpusFile)));
    return this.loaded.get(name);
  }

  /** Generated queries that have answers in the data, with all that a search for them needs. */
  async generate(dataset, options) {
    const { graph, schema } = await this.get(dataset);
    const type = `${options.shape}, ${options.commonality}`;
    return this.withStatistics({ dataset, type, schema, queries: generateWorkload(options, graph) });
  }

  async withStatistics(workload) {
    const source = hostedSource(this.pool, (await this.get(workload.dataset)).storeId);
    const count = (reader) => collectStatistics(requestFor(workload), reader);
    return { ...workload, statistics: await source.read(count, new AbortController().signal) };
  }

  private async load(data, ontology?) {
    const stated = ontology ? await readSchemaDocument({ content: readFileSync(ontology, 'utf8') }, 0) : [];
    const { schema } = schemaFrom(stated);
    const batches = [];
    for await (const batch of readTriples(createReadStream(data), { blankPrefix: 'data_' })) batches.push(batch);
    const triples = batches.flat();
    return { schema, triples, graph: await saturatedGraph(batches, schema), storeId: await this.host(triples) };
  }
}

export async function withDatasets(work) {
  const postgres = await startEmbeddedPostgres({ throwAway: true });
  const pool = new pg.Pool({ connectionString: postgres.url, max: 2 });
  try {
    await pool.query('CREATE SCHEMA hosted');
    return await work(new Datasets(pool));
  } finally {
    await pool.end();
    await postgres.stop();
  }
}

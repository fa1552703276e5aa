import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { parseQuery } from '../../src/query/parse.js';
import { readTriples } from '../../src/rdf/read.js';
import { schemaFrom } from '../../src/rdf/read-schema.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { unfold } from '../../src/reformulation/owl/unfold.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { inTransaction } from '../../src/service/database/pool.js';
import { loadTriples } from '../../src/sources/hosted/load.js';
import { hostedSource } from '../../src/sources/hosted/source.js';
import { createHostedStore } from '../../src/sources/hosted/store.js';
import { corpusFile } from './corpus.js';
import { oracleOnFiles } from './reference-answers.js';
import { loadViews, searchWithCounts } from './searching.js';

const BRICK = { folder: 'brick', schema: 'schema.nt.gz' };

const SODA = { ...BRICK, data: ['soda.nt.gz', BRICK.schema] };

/**
 * Brick's queries ask for the schema's own statements, so it is data too. They also count on `owl:inverseOf`, and most
 * find nothing without it, so Soda Hall comes a second time under OWL.
 */
export const PUBLIC_WORKLOADS = {
  WatDiv: { folder: 'watdiv', data: ['watdiv-sf1.nt.gz'] },
  SP2Bench: { folder: 'sp2bench', data: ['sp2b-50k.nt.gz'] },
  'Brick, Soda Hall': SODA,
  'Brick, EBU3B': { ...BRICK, data: ['ebu3b.nt.gz', BRICK.schema], allowIllFormedIris: true },
  'Brick, Soda Hall under OWL': { ...SODA, entailment: 'OWL' },
};

const pathIn = ({ folder }, ...names) => resolve(corpusFile(folder), ...names);

export const queriesOf = (workload) =>
  readdirSync(pathIn(workload, 'queries')).map((file) => ({
    name: parse(file).name,
    sparql: readFileSync(pathIn(workload, 'queries', file), 'utf8'),
  }));

/** Blank nodes keep their labels, by which the answers are compared. */
async function* batchesIn(workload, files, blankPrefix = '') {
  const { allowIllFormedIris } = workload;
  for (const file of files) {
    yield* readTriples(createReadStream(pathIn(workload, file)), { blankPrefix, allowIllFormedIris });
  }
}

let stores = 0;

/** Hosts the data, searches with the default settings, and builds the views. The database needs a schema `hosted`. */
export async function recommendedViews(workload, pool) {
  const storeId = `${++stores}`;
  await inTransaction(pool, async (client) => {
    await createHostedStore(client, storeId);
    await loadTriples(client, storeId, batchesIn(workload, workload.data), 'replace');
  });
  const stated = [];
  for await (const batch of batchesIn(workload, workload.schema ? [workload.schema] : [], 'schema_'))
    stated.push(batch);
  const { schema } = schemaFrom(stated.flat(), workload.entailment);
  const queries = queriesOf(workload).map(({ name, sparql }) => ({
    name,
    weight: 1,
    query: unfold(parseQuery(sparql), schema),
  }));
  const request = { workload: queries, schema, settings: DEFAULT_SETTINGS };

  return hostedSource(pool, storeId).read(async (reader) => {
    const { recommendation } = await searchWithCounts(request, reader, { now: () => performance.now() });
    const { views } = recommendation;
    const batches = views.map(() => []);
    for await (const batch of reader.rows(views.map((view) => factorize(view, schema, view.counted)))) {
      batches[batch.view].push(batch);
    }
    return loadViews(recommendation, (view) => {
      const own = batches[views.indexOf(view)];
      return { rows: own.flatMap(({ rows }) => rows), counts: own.flatMap(({ counts }) => counts ?? []) };
    });
  }, new AbortController().signal);
}

export const oracleFor = (workload) =>
  oracleOnFiles(
    workload.data.map((file) => pathIn(workload, file)),
    workload.schema && pathIn(workload, workload.schema),
    workload.entailment,
  );

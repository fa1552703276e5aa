import type { ColumnCount } from '../../cost/statistics-adapter.js';
import type { Connection } from './connection.js';
import type { ViewQuery } from './view-query.js';

const SAMPLE_MATCHES = 10_000;
const PROBE_GROWTH = 8;
/** Each halves the logarithm of the error, so four leave about 7%. */
const BISECTIONS = 4;
const MAX_MATCHES = 1e12;

/** Finds roughly where the matches end by asking for one at a time, further and further on. */
async function extent(connection: Connection, select: string, known: number): Promise<number> {
  const exceeds = async (offset: number): Promise<boolean> =>
    (await connection.select(`${select} LIMIT 1 OFFSET ${offset}`)).length > 0;
  let low = known;
  try {
    if (!(await exceeds(low))) return low;
    while (low < MAX_MATCHES && (await exceeds(low * PROBE_GROWTH))) low *= PROBE_GROWTH;
    let high = low * PROBE_GROWTH;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = Math.round(Math.sqrt(low * high));
      if (await exceeds(middle)) low = middle;
      else high = middle;
    }
    return Math.sqrt(low * high);
  } catch (error) {
    await connection.blameQuery(error);
    return low;
  }
}

/** Estimates a view's rows from its first matches, with no query that counts, sorts or removes duplicates. */
export async function sampleView(connection: Connection, view: ViewQuery): Promise<ColumnCount> {
  const select = `SELECT ${view.columns.join(' ') || '(1 AS ?holds)'} WHERE { ${view.matches()} }`;
  const solutions = await connection.select(`${select} LIMIT ${view.columns.length > 0 ? SAMPLE_MATCHES : 1}`);
  const sample = solutions.map((solution) => view.columns.map((column) => solution[column]).join(' '));
  const distinct = new Set(sample);
  if (sample.length === 0 || view.columns.length === 0) return { rows: distinct.size, averageBytes: 0, exact: false };
  // New rows are taken to keep coming as often as they did in the second half of the sample.
  const half = sample.length >> 1;
  const novelty = (distinct.size - new Set(sample.slice(0, half)).size) / (sample.length - half);
  const unseen = novelty > 0 ? (await extent(connection, select, sample.length)) - sample.length : 0;
  const averageBytes = Buffer.byteLength([...distinct].join('')) / distinct.size;
  return { rows: Math.round(distinct.size + novelty * unseen), averageBytes, exact: false };
}

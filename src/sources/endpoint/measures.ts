import type { Variable } from '../../query/conjunctive.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { Connection } from './connection.js';
import type { EndpointError } from './endpoint-error.js';
import { numberIn, type Solution } from './results.js';
import { COUNT, ViewQuery } from './view-query.js';

/** Numbers about the rows of a subquery. */
export interface Measure {
  readonly subquery: string;
  readonly aggregates: readonly string[];
}

export type Measured = readonly number[] | EndpointError;

/** Well below what Virtuoso compiles, and light enough that one slow count holds few others up. */
const MAX_BATCH_MEASURES = 25;
const MAX_BATCH_CHARACTERS = 30_000;
/** An endpoint's labels are not known until they are read. */
const BLANK_NODE_BYTES = 8;

/** Not COUNT(*): for a pattern that Virtuoso can prove empty, that counts one row which binds nothing. */
function countOf({ columns }: ViewQuery): string {
  return `COUNT(${columns[0] ?? '*'})`;
}

export function rowCount(view: ViewQuery, restriction?: string): Measure {
  return { subquery: view.distinctRows(restriction), aggregates: [countOf(view)] };
}

/** The number of rows, and the sum of their counts. */
export function viewSize(view: ViewQuery, restriction?: string): Measure {
  return {
    subquery: view.rows(restriction),
    aggregates: view.counted ? [countOf(view), `SUM(${COUNT})`] : [countOf(view)],
  };
}

/** The length in N-Triples syntax, except that it counts characters and no escapes. */
function lengthOf(term: Variable): string {
  const datatype = `IF(DATATYPE(${term}) = <${XSD}string>, 0, STRLEN(STR(DATATYPE(${term}))) + 4)`;
  const suffix = `IF(isLiteral(${term}), IF(LANG(${term}) = "", ${datatype}, STRLEN(LANG(${term})) + 1), 0)`;
  return `IF(isBlank(${term}), ${BLANK_NODE_BYTES}, STRLEN(STR(${term})) + 2 + ${suffix})`;
}

/** The number of distinct terms, and their total length. */
export function columnSize(view: ViewQuery): Measure {
  return { subquery: view.distinctRows(), aggregates: [countOf(view), `SUM(${lengthOf(view.columns[0])})`] };
}

/** As `viewSize`, for unions that meet only in the head's one variable. Each is counted alone, so a hub costs no product. */
export function starSize({ head, unions }: FactoredQuery): Measure {
  const arms = unions.map((union) => new ViewQuery({ head, unions: [union], counted: true }));
  const [centre] = arms[0].columns;
  const joined = arms.map((arm, at) => `{ SELECT ${centre} (${COUNT} AS ?arm${at}) WHERE { { ${arm.rows()} } } }`);
  const product = arms.map((_, at) => `?arm${at}`).join(' * ');
  return {
    subquery: `SELECT ${centre} (${product} AS ${COUNT}) WHERE { ${joined.join('\n')} }`,
    aggregates: [countOf(arms[0]), `SUM(${COUNT})`],
  };
}

/** The number of distinct terms in all the views' columns, and their total length. */
export function termsSize(views: readonly ViewQuery[]): Measure {
  const columns = views.flatMap((view) =>
    view.columns.map((column) => `{ SELECT (${column} AS ?term) WHERE { { ${view.distinctRows()} } } }`),
  );
  return {
    subquery: `SELECT DISTINCT ?term WHERE { ${columns.join('\nUNION ')} }`,
    aggregates: ['COUNT(?term)', `SUM(${lengthOf('?term')})`],
  };
}

function batchesOf(measures: readonly Measure[]): Measure[][] {
  const batches: Measure[][] = [];
  let characters = Number.POSITIVE_INFINITY;
  for (const measure of measures) {
    characters += measure.subquery.length;
    if (characters > MAX_BATCH_CHARACTERS || batches.at(-1)?.length === MAX_BATCH_MEASURES) {
      batches.push([]);
      characters = measure.subquery.length;
    }
    batches[batches.length - 1].push(measure);
  }
  return batches;
}

async function ask(connection: Connection, batch: readonly Measure[]): Promise<number[][]> {
  const name = (measure: number, aggregate: number): Variable => `?m${measure}_${aggregate}`;
  const parts = batch.map(({ subquery, aggregates }, measure) => {
    const selected = aggregates.map((aggregate, at) => `(${aggregate} AS ${name(measure, at)})`);
    return `{ SELECT ${selected.join(' ')} WHERE { { ${subquery} } } }`;
  });
  const answer: Solution = Object.assign(
    {},
    ...(await connection.select(`SELECT * WHERE { ${parts.join('\nUNION ')} }`)),
  );
  return batch.map(({ aggregates }, measure) => {
    const numbers = aggregates.map((_, at) => numberIn(answer[name(measure, at)]));
    // Virtuoso leaves a sum over no rows unbound.
    if (numbers[0] === 0) return numbers.map(() => 0);
    if (numbers.every((number) => number !== undefined)) return numbers;
    throw connection.error('refused', 'left a count out of its answer.');
  });
}

async function askOrSplit(connection: Connection, batch: readonly Measure[]): Promise<Measured[]> {
  try {
    return await ask(connection, batch);
  } catch (error) {
    const refusal = await connection.blameQuery(error);
    if (batch.length === 1) return [refusal];
    const half = Math.ceil(batch.length / 2);
    return [
      ...(await askOrSplit(connection, batch.slice(0, half))),
      ...(await askOrSplit(connection, batch.slice(half))),
    ];
  }
}

/** For each measure its numbers, or the reason why the endpoint would not give them even when asked for them alone. */
export async function takeMeasures(connection: Connection, measures: readonly Measure[]): Promise<Measured[]> {
  return (await Promise.all(batchesOf(measures).map((batch) => askOrSplit(connection, batch)))).flat();
}

/** Throws unless the endpoint gives every one. */
export async function exactCounts(connection: Connection, measures: readonly Measure[]): Promise<number[]> {
  return (await takeMeasures(connection, measures)).map((measured) => {
    if (!(measured instanceof Error)) return measured[0];
    measured.message += " Without a count, a view's rows cannot be checked for completeness.";
    throw measured;
  });
}

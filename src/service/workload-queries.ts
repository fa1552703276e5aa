import { setImmediate } from 'node:timers/promises';
import { checkAnswerable } from '../engine/answerable.js';
import { InputError, type InputErrorCode, type Place } from '../rdf/input-error.js';
import type { Mistakes } from './user-errors.js';

/** A query as its author wrote it. Only the text is stored, so a new release is free to parse it differently. */
export interface RegisteredQuery {
  readonly name: string;
  readonly sparql: string;
  readonly weight: number;
  readonly parameters: readonly string[];
  readonly baseIri?: string;
}

export interface RefusedQuery extends Place {
  readonly name: string;
  readonly code: InputErrorCode;
  readonly message: string;
}

/** Causes that are no mistake of the query's author, so that the user may choose to go on without the query. */
const SKIPPABLE: readonly InputErrorCode[] = ['UNSUPPORTED', 'LIMIT_EXCEEDED'];

function placeOf(text: string, offset: number): Place {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

/** Throws `InputError` for a query that cannot be stored or answered. */
export function checkSparql(sparql: string, baseIri?: string, parameters?: readonly string[]): void {
  const nul = sparql.indexOf('\0');
  if (nul >= 0) throw new InputError('SYNTAX', 'The query holds the character U+0000.', placeOf(sparql, nul));
  checkAnswerable(sparql, baseIri, parameters);
}

function refusalOf({ name, sparql, baseIri, parameters }: RegisteredQuery): RefusedQuery | undefined {
  try {
    checkSparql(sparql, baseIri, parameters);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, code: error.code, message: error.message, ...error.place };
  }
}

/** Notes every mistake in the queries, and gives those that may be, and were asked to be, left out. */
export async function checkQueries(
  queries: readonly RegisteredQuery[],
  skipUnsupported: boolean,
  mistakes: Mistakes,
): Promise<RefusedQuery[]> {
  const names = new Set<string>();
  const skipped: RefusedQuery[] = [];
  for (const [at, query] of queries.entries()) {
    const { name, weight, baseIri } = query;
    const path = (field: keyof RegisteredQuery): string[] => ['queries', String(at), field];
    if (names.has(name))
      mistakes.add('CONFLICT', path('name'), `An earlier query is named ${JSON.stringify(name)} too.`);
    names.add(name);
    mistakes.checkName(path('name'), name);
    const refusal = mistakes.checkBaseIri(path('baseIri'), baseIri) && refusalOf(query);
    if (refusal) {
      const { code, message, name: _, ...place } = refusal;
      if (!SKIPPABLE.includes(code)) mistakes.add(code, path('sparql'), message, place);
      else if (skipUnsupported) skipped.push(refusal);
      else mistakes.add(code, path('sparql'), `The query ${JSON.stringify(name)} is refused. ${message}`, place);
    }
    if (!(Number.isFinite(weight) && weight > 0)) {
      mistakes.add('INVALID_VALUE', path('weight'), `A weight must be a number above 0, not ${weight}.`);
    }
    // A long workload takes seconds to parse, and other requests should not wait for it.
    await setImmediate();
  }
  return skipped;
}

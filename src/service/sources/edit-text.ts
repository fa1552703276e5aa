import { setImmediate } from 'node:timers/promises';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { readTriples } from '../../rdf/read.js';
import type { ReadLimits } from '../../rdf/read-limits.js';
import { faultColumn } from '../../rdf/syntax/turtle-column.js';
import type { Term, Triple } from '../../rdf/term.js';
import { lookUpIds } from '../../sources/hosted/layout.js';
import { runOn } from '../../sources/sql/transaction.js';
import type { Queryable } from '../database/pool.js';

/** The labels that `nextBlankPrefix` leads to. */
const STORED_LABEL = /^u\d+_/;

/** With prefixes expanded. A change is held whole. */
const MAX_CHARACTERS = 200_000_000;

/** Blank nodes of different documents are different nodes, whatever their labels. */
export async function nextBlankPrefix(database: Queryable): Promise<string> {
  const { rows } = await database.query<{ number: string }>(`SELECT nextval('uploads') AS number`);
  return `u${rows[0].number}_`;
}

async function* bytesOf(text: string): AsyncGenerator<Uint8Array> {
  yield new TextEncoder().encode(text);
}

function withColumn(error: unknown, trig: string): unknown {
  if (!(error instanceof InputError) || error.code !== 'SYNTAX' || !error.place.line) return error;
  const { line } = error.place;
  return new InputError(error.code, error.message, { line, column: faultColumn(trig, line) });
}

/**
 * The triples of one of `changeTriples`' texts. A blank node label that an answer has shown names that node. Any other
 * blank node is a new one, and so cannot be deleted. Without a source, only the text is checked. Throws `InputError`.
 */
export async function readEditText(
  database: Queryable,
  sourceId: string | null,
  field: 'insert' | 'delete',
  trig: string,
  limits: ReadLimits,
): Promise<Triple[]> {
  // The encoder would turn half a pair into U+FFFD, and so change another triple than was meant.
  if (/\p{Cs}/u.test(trig)) throw new InputError('SYNTAX', 'The text holds half a surrogate pair.');
  const blankPrefix = await nextBlankPrefix(database);
  const stored = new Set<Term>();
  const resolveBlank = (term: Term): Term => {
    const written = term.slice(2 + blankPrefix.length);
    if (STORED_LABEL.test(written)) {
      stored.add(`_:${written}`);
      return `_:${written}`;
    }
    if (field === 'insert') return term;
    throw new InputError(
      'UNSUPPORTED',
      'A blank node to delete needs the label that answers show for it, such as _:u1_b. Any other matches nothing.',
    );
  };

  const triples: Triple[] = [];
  const options = {
    mediaType: 'application/trig',
    keepsGraphs: true,
    blankPrefix,
    resolveBlank,
    limits,
    allowIllFormedIris: field === 'delete',
  };
  try {
    let characters = 0;
    for await (const batch of readTriples(bytesOf(trig), options)) {
      for (const triple of batch) {
        triples.push(triple);
        for (const term of triple) characters += term.length;
      }
      if (characters > MAX_CHARACTERS) {
        const limit = MAX_CHARACTERS.toLocaleString('en');
        throw new InputError('LIMIT_EXCEEDED', `The triples come to more than ${limit} characters. Split the change.`);
      }
      // A long text must not hold up the service's other requests.
      await setImmediate();
    }
  } catch (error) {
    throw withColumn(error, trig);
  }
  if (stored.size === 0 || sourceId === null) return triples;
  const ids = await lookUpIds(runOn(database), sourceId, [...stored]);
  const unknown = [...stored].find((label) => !ids.has(label));
  if (unknown) throw new InputError('NOT_FOUND', `The source has no blank node ${excerpt(unknown)}.`);
  return triples;
}

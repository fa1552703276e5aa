import type { Answer } from '../engine/answer.js';
import type { AnswerOptions } from '../engine/view-set.js';
import { LoadedViewSet } from '../engine/view-set.js';
import { InputError, type InputErrorCode } from '../rdf/input-error.js';
import { SnapshotCache } from './snapshot-cache.js';

export interface AnswerTask extends AnswerOptions {
  /** Names the bytes, which lie in shared memory and so are not copied. */
  readonly key: string;
  readonly bytes: Uint8Array;
  readonly query: string;
}

/** An `InputError` travels as data, since an error loses its class between threads. */
export type AnswerResult = { readonly answer: Answer } | { readonly code: InputErrorCode; readonly message: string };

/** The answer is copied to the thread that serves every request, and written out there. */
const MAX_CHARACTERS = 100_000_000;

const opened = new SnapshotCache<LoadedViewSet>();

function checkSize({ rows }: Answer): void {
  let characters = 0;
  for (const row of rows) for (const term of row) characters += term?.length ?? 1;
  if (characters <= MAX_CHARACTERS) return;
  const message = `The answer has more than the limit of ${MAX_CHARACTERS.toLocaleString('en')} characters.`;
  throw new InputError('LIMIT_EXCEEDED', message);
}

export default async function run({ key, bytes, query, ...options }: AnswerTask): Promise<AnswerResult> {
  try {
    const viewSet = await opened.get(key, bytes.length, async () => LoadedViewSet.open(bytes));
    const answer = viewSet.answer(query, options);
    checkSize(answer);
    return { answer };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message };
  }
}

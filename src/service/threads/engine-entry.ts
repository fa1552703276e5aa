import type { Answer } from '../../engine/results/answer.js';
import type { AnswerOptions } from '../../engine/view-set.js';
import { LoadedViewSet } from '../../engine/view-set.js';
import { InputError } from '../../rdf/input-error.js';
import { LoadCache } from '../sharing/load-cache.js';
import type { Chain } from '../versions/chain.js';
import { applySteps } from '../versions/file-work.js';
import { type Outcome, outcomeOf } from './outcome.js';

export { combineFiles, compareFiles, makeFile } from '../versions/file-work.js';

export interface AnswerTask extends AnswerOptions {
  /** Its base lies in shared memory, and so is not copied. */
  readonly chain: Chain;
  readonly query: string;
}

/** The answer is copied to the thread that serves every request, and written out there. */
const MAX_CHARACTERS = 100_000_000;

/** For each base, the view set as far as it has been moved along its chain. */
const opened = new LoadCache<LoadedViewSet>();

async function viewSetAt({ base, steps }: Chain): Promise<LoadedViewSet> {
  const kept = await opened.get(base.stamp, base.bytes.length, async () => LoadedViewSet.open(base.bytes));
  const applied = [base, ...steps].findIndex(({ stamp }) => stamp === (kept.stamp ?? base.stamp));
  const isPastIt = applied < 0;
  return isPastIt ? applySteps(LoadedViewSet.open(base.bytes), steps) : applySteps(kept, steps.slice(applied));
}

function checkSize({ rows }: Answer): void {
  let characters = 0;
  for (const row of rows) for (const term of row) characters += term?.length ?? 1;
  if (characters <= MAX_CHARACTERS) return;
  const message = `The answer has more than the limit of ${MAX_CHARACTERS.toLocaleString('en')} characters.`;
  throw new InputError('LIMIT_EXCEEDED', message);
}

export default function run({ chain, query, ...options }: AnswerTask): Promise<Outcome<Answer>> {
  return outcomeOf(async () => {
    const answer = (await viewSetAt(chain)).answer(query, options);
    checkSize(answer);
    return answer;
  });
}

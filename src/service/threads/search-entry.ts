import { getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import type { Statistics } from '../../cost/statistics.js';
import type { ViewDefinition } from '../../query/rewriting.js';
import { type Explanation, explain, type Inquiry } from '../../search/explain/explanation.js';
import { costOwnViews, type OwnViewsCost } from '../../search/explain/own-views.js';
import type { Recommendation, SearchOutcome, SearchProgress } from '../../search/outcome.js';
import type { SearchRequest } from '../../search/problem/problem.js';
import { recommend } from '../../search/recommend.js';
import type { Clock } from '../../search/run/limits.js';
import { type Outcome, outcomeOf } from './outcome.js';

export type Work =
  | { readonly kind: 'search'; readonly request: SearchRequest; readonly statistics: Statistics }
  | { readonly kind: 'explain'; readonly inquiry: Inquiry; readonly chosen: Pick<Recommendation, 'views' | 'cost'> }
  | { readonly kind: 'costOwnViews'; readonly inquiry: Inquiry; readonly views: readonly ViewDefinition[] };

export interface Results {
  readonly search: SearchOutcome;
  readonly explain: Explanation;
  readonly costOwnViews: OwnViewsCost;
}

export interface ThreadTask {
  readonly work: Work;
  /** One shared cell, not 0 once the work should stop. */
  readonly cancelled: Int32Array;
}

export type ThreadResult = Outcome<Results[keyof Results]>;

const PROGRESS_MILLISECONDS = 200;
/** Any higher, and a search on a busy machine gets little done within its time limit. */
const NICENESS = 5;

// So that requests and the database go first. Only Linux has a priority for each thread, and raising one needs rights.
if (process.platform === 'linux') setPriority(Math.max(getPriority(), NICENESS));

function perform(work: Work, clock: Clock): Results[keyof Results] {
  if (work.kind === 'explain') return explain(work.inquiry, work.chosen, clock);
  if (work.kind === 'costOwnViews') return costOwnViews(work.inquiry, work.views, clock);
  let nextReport = 0;

  function onProgress(progress: SearchProgress): void {
    if (clock.now() < nextReport) return;
    nextReport = clock.now() + PROGRESS_MILLISECONDS;
    parentPort?.postMessage(progress);
  }

  return recommend(work.request, work.statistics, { ...clock, onProgress });
}

export default function run({ work, cancelled }: ThreadTask): Promise<ThreadResult> {
  const signal = {
    get aborted(): boolean {
      return Atomics.load(cancelled, 0) !== 0;
    },
  };
  return outcomeOf(() => perform(work, { now: () => performance.now(), signal }));
}

// One search in a process of its own, on the service's own thread and heap limit. Plain JavaScript: no loader runs here.
import { once } from 'node:events';
import { InputError } from '../../../dist/rdf/input-error.js';
import { SearchThread } from '../../../dist/service/threads/search-thread.js';

process.on('disconnect', () => process.exit());
const [{ request, statistics, cancelAtSeconds, cancelAtGap, keepViews }] = await once(process, 'message');
const now = () => performance.now() / 1000;
const thread = new SearchThread(request.settings.memoryLimitBytes);
const trace = [];
let startedAt;
let cancelledAt;

function cancel() {
  cancelledAt ??= now();
  thread.cancel();
}

function onProgress(progress) {
  trace.push(progress);
  const { seconds, bestCost, lowerBound } = progress;
  if (startedAt === undefined) {
    startedAt = now() - seconds;
    if (cancelAtSeconds !== undefined) setTimeout(cancel, Math.max(0, cancelAtSeconds - seconds) * 1000);
  }
  if (bestCost <= lowerBound * (1 + cancelAtGap)) cancel();
}

async function search() {
  const outcome = await thread.run(request, statistics, onProgress, new AbortController().signal);
  const { stopReason, progress, recommendation } = outcome;
  const { views, rewritings, relativeCostReduction } = recommendation;
  const dueAt = { CANCELLED: cancelledAt, TIME_LIMIT: startedAt + request.settings.timeLimitSeconds }[stopReason];
  return {
    stopReason,
    ...progress,
    reduction: relativeCostReduction,
    viewCount: views.length,
    atomsPerView: views.reduce((sum, { atoms }) => sum + atoms.length, 0) / views.length,
    // Until the caller holds the whole recommendation.
    lateSeconds: now() - dueAt,
    trace: [...trace, progress],
    ...(keepViews && { views, rewritings }),
  };
}

const result = await search().catch((error) => {
  if (!(error instanceof InputError)) throw error;
  return { stopReason: error.code, refusal: error.message, trace };
});
process.send({ ...result, peakBytes: process.resourceUsage().maxRSS * 1024 }, () => process.exit());

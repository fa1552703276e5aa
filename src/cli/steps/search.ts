import type { Connection } from '../api/connection.js';
import { accepted } from '../api/user-errors.js';
import type { Progress } from '../display/progress.js';
import { formatCount, formatNumber, formatShare } from '../display/quantities.js';
import {
  CancelSearchDocument,
  type RecommendedFragment,
  SearchProgressDocument,
  SearchResultDocument,
  type SearchStateFragment,
  StartSearchDocument,
  type StartSearchInput,
  type WholeSearchFragment,
} from '../generated/graphql.js';
import { optionForSetting } from '../options/search.js';

const CANCEL_MILLISECONDS = 2000;

export type FinishedSearch = WholeSearchFragment & { readonly recommendation: RecommendedFragment };

function describe({ initialCost, bestCost, lowerBound, states }: SearchStateFragment): string {
  if (!initialCost || bestCost == null) return '';
  const saved = formatShare(1 - bestCost / initialCost);
  const bound = lowerBound == null ? '' : `lower bound ${formatNumber(lowerBound)}, `;
  return `cost ${formatNumber(bestCost)}, down ${saved}, ${bound}${formatCount(states.distinct, 'state')}`;
}

async function follow(connection: Connection, progress: Progress, searchId: string, limit: number): Promise<void> {
  const events = connection.subscribe(SearchProgressDocument, { searchId });
  const next = async (): Promise<SearchStateFragment> => {
    const event = await events.next();
    if (event.done) throw new Error('The service stopped before the search had ended.');
    const search = event.value.searchProgress;
    if (search.status === 'FAILED') throw new Error(`The search failed: ${search.error}`);
    return search;
  };
  try {
    let search = await progress.step('Gathering statistics', async (show) => {
      for (;;) {
        const latest = await next();
        show(latest.phase === 'QUEUED' ? 'waiting for a worker' : '');
        if (latest.phase !== 'QUEUED' && latest.phase !== 'STATISTICS') return latest;
      }
    });
    await progress.step(`Searching for up to ${formatNumber(limit)} s`, async (show) => {
      for (; search.phase !== 'DONE'; search = await next()) show(describe(search));
      show(describe(search));
    });
  } finally {
    await events.return(undefined);
  }
}

/** Runs a search to its end. If this process is interrupted, the service is told not to go on with it. */
export async function runSearch(
  connection: Connection,
  progress: Progress,
  input: StartSearchInput,
): Promise<FinishedSearch> {
  const { startSearch } = await connection.request(StartSearchDocument, { input });
  const { id: searchId, settings } = accepted(startSearch.search, startSearch.userErrors, optionForSetting);
  try {
    await follow(connection, progress, searchId, settings.timeLimitSeconds);
  } catch (error) {
    if (connection.signal.aborted) {
      const parting = connection.withSignal(AbortSignal.timeout(CANCEL_MILLISECONDS));
      await parting.request(CancelSearchDocument, { searchId });
    }
    throw error;
  }
  const { search } = await connection.request(SearchResultDocument, { searchId });
  if (!search?.recommendation) throw new Error('The search was cancelled before it had anything to recommend.');
  return { ...search, recommendation: search.recommendation };
}

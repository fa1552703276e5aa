import pLimit from 'p-limit';
import type { ViewDefinition } from '../../query/rewriting.js';
import { InputError } from '../../rdf/input-error.js';
import { type QueryLimits, READ_CEILINGS } from '../../rdf/read-limits.js';
import type { Inquiry } from '../../search/explain/explanation.js';
import type { OwnViewsCost } from '../../search/explain/own-views.js';
import type { Service } from '../service.js';
import { TeamTurns } from '../sharing/team-turns.js';
import { statisticsOfSearches } from '../statistics/search-statistics.js';
import { INPUT_TASKS } from '../threads/input-tasks.js';
import { readText, type Sender } from '../threads/input-threads.js';
import { SearchThread } from '../threads/search-thread.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import { parseWorkload } from '../workloads/queries.js';
import { type RecommendationRecord, recommendations } from './recommendations.js';

interface InquiryInput {
  readonly recommendationId: string;
  readonly timeLimitSeconds?: number | null;
}

export interface OwnViewInput {
  readonly name: string;
  readonly sparql: string;
  readonly baseIri?: string | null;
}

export interface ViewComparison extends OwnViewsCost {
  readonly record: RecommendationRecord;
}

/** The caller waits for the answer, so the limit stays below what HTTP clients put up with. */
export const INQUIRY_SECONDS = { usual: 30, most: 120 };
export const MAX_OWN_VIEWS = 1_000;
const MAX_TEAM_INQUIRIES = 4;

/** One at a time in a process, since each takes a core and as much memory as its search did. */
const alone = pLimit(1);
const turns = new TeamTurns(1);

async function inTurn<Result>(teamId: string, work: () => Promise<Result>): Promise<Result> {
  if (turns.sizeOf(teamId) >= MAX_TEAM_INQUIRIES) {
    const excess = `${MAX_TEAM_INQUIRIES} explanations and comparisons of the team are under way or waiting`;
    throw new InputError('LIMIT_EXCEEDED', `${excess}. Try again when one has ended.`);
  }
  return turns.run(teamId, () => alone(work));
}

/** Asks a thread about the search behind a recommendation, by its stored statistics. The source is not read. */
async function inquire<Result>(
  service: Service,
  { teamId, searchId, queries, schema, settings }: RecommendationRecord,
  timeLimitSeconds: number,
  ask: (thread: SearchThread, inquiry: Inquiry) => Promise<Result>,
): Promise<Result> {
  const [statistics] = await statisticsOfSearches(service, teamId, [searchId]);
  if (!statistics) throw new InputError('NOT_FOUND', 'The recommendation has just been deleted.');
  const thread = new SearchThread(settings.memoryLimitBytes);
  try {
    const request = { workload: await parseWorkload(queries, schema, service.closed), schema, settings };
    return await ask(thread, { request, statistics, timeLimitSeconds });
  } finally {
    await thread.close();
  }
}

export function readInquirySeconds(asked: number | null | undefined, mistakes: Mistakes): number {
  const seconds = asked ?? INQUIRY_SECONDS.usual;
  if (!(seconds > 0 && seconds <= INQUIRY_SECONDS.most)) {
    const message = `The time limit must be above 0 and at most ${INQUIRY_SECONDS.most} seconds, not ${seconds}.`;
    mistakes.add('INVALID_VALUE', ['timeLimitSeconds'], message);
  }
  return seconds;
}

/** The result is of use only if no mistake was added. */
export async function readOwnViews(
  views: readonly OwnViewInput[],
  mistakes: Mistakes,
  sender?: Sender,
  limits: QueryLimits = READ_CEILINGS,
): Promise<ViewDefinition[]> {
  if (views.length === 0 || views.length > MAX_OWN_VIEWS) {
    const code = views.length === 0 ? 'INVALID_VALUE' : 'LIMIT_EXCEEDED';
    mistakes.add(code, ['views'], `Give from 1 to ${MAX_OWN_VIEWS} views, not ${views.length}.`);
    return [];
  }
  const definitions: ViewDefinition[] = [];
  for (const [at, { name, sparql, baseIri }] of views.entries()) {
    mistakes.checkName(['views', at, 'name'], name);
    if (views.findIndex((view) => view.name === name) < at) {
      mistakes.add('CONFLICT', ['views', at, 'name'], `An earlier view is named ${JSON.stringify(name)} too.`);
    }
    if (!mistakes.checkBaseIri(['views', at, 'baseIri'], baseIri ?? undefined)) continue;
    const view = await mistakes.attempt(['views', at, 'sparql'], () =>
      sender
        ? readText(sender, sparql.length, 'readOwnView', name, { sparql, baseIri: baseIri ?? undefined }, limits)
        : INPUT_TASKS.readOwnView(name, { sparql, baseIri: baseIri ?? undefined }, limits),
    );
    if (view) definitions.push(view);
  }
  return definitions;
}

async function findRecommendation(
  service: Service,
  teamId: string,
  id: string,
  mistakes: Mistakes,
): Promise<RecommendationRecord | null> {
  const record = await recommendations.byId(service.pool, teamId, id);
  if (!record) mistakes.addMissing('recommendationId', 'recommendation');
  return record;
}

/** A kept explanation stands, unless it was cut short and more time is now allowed. */
export async function explainRecommendation(
  service: Service,
  teamId: string,
  input: InquiryInput,
): Promise<Payload<RecommendationRecord>> {
  const mistakes = new Mistakes();
  const record = await findRecommendation(service, teamId, input.recommendationId, mistakes);
  const seconds = readInquirySeconds(input.timeLimitSeconds, mistakes);
  if (!record || mistakes.found) return mistakes.refusal();
  const stands = ({ explanation }: RecommendationRecord): boolean =>
    explanation !== null && (explanation.isComplete || explanation.timeLimitSeconds >= seconds);
  if (stands(record)) return accepted(record);

  const workOut = async (): Promise<RecommendationRecord> => {
    // The same question may have been ahead in the queue.
    const latest = await recommendations.byId(service.pool, teamId, record.id);
    if (latest && stands(latest)) return latest;
    const { views, cost } = record.recommendation;
    const explanation = await inquire(service, record, seconds, (thread, inquiry) =>
      thread.perform({ kind: 'explain', inquiry, chosen: { views, cost } }, service.closed),
    );
    await service.pool.query('UPDATE recommendations SET explanation = $3 WHERE team_id = $1 AND id = $2', [
      teamId,
      record.id,
      explanation,
    ]);
    return { ...record, explanation };
  };
  const explained = await mistakes.attempt([], () => inTurn(teamId, workOut));
  return explained ? accepted(explained) : mistakes.refusal();
}

export async function compareViews(
  service: Service,
  teamId: string,
  input: InquiryInput & { readonly views: readonly OwnViewInput[] },
): Promise<Payload<ViewComparison>> {
  const mistakes = new Mistakes();
  const record = await findRecommendation(service, teamId, input.recommendationId, mistakes);
  const seconds = readInquirySeconds(input.timeLimitSeconds, mistakes);
  const views = await readOwnViews(input.views, mistakes, { teamId, signal: service.closed }, service.settings.limits);
  if (!record || mistakes.found) return mistakes.refusal();
  const costed = await mistakes.attempt([], () =>
    inTurn(teamId, () =>
      inquire(service, record, seconds, (thread, inquiry) =>
        thread.perform({ kind: 'costOwnViews', inquiry, views }, service.closed),
      ),
    ),
  );
  return costed ? accepted({ ...costed, record }) : mistakes.refusal();
}

import { STOP_REASONS, type StateCounts } from '../../search/outcome.js';
import { searchedSchemas } from '../../service/schemas/schemas.js';
import { type ProgressPoint, progressHistories, schemaCopies, workloadCopies } from '../../service/searches/history.js';
import { SEARCH_PHASES, SEARCH_STATUSES, searches } from '../../service/searches/searches.js';
import { statisticsOfSearches } from '../../service/statistics/search-statistics.js';
import { searchedWorkloads } from '../../service/workloads/workloads.js';
import { builder } from '../schema/builder.js';
import { nameFilters, nestedListField } from '../schema/connection.js';
import { describedEnum } from '../schema/described-enum.js';
import { entity, loadFrom, withinTeam } from '../schema/entity.js';
import { SchemaCopyType, WorkloadCopyType } from './copies.js';
import { RdfSchemaType } from './rdf-schema.js';
import { RecommendationType } from './recommendation.js';
import { SearchSettingsType, Strategy } from './search-settings.js';
import { SourceType } from './source.js';
import { StatisticsType } from './statistics.js';
import { WorkloadType } from './workload.js';

const NO_STATES: StateCounts = { distinct: 0, created: 0, duplicates: 0, discarded: 0, explored: 0 };

const SearchStatus = describedEnum('SearchStatus', 'Whether a search has ended, and how.', SEARCH_STATUSES, {
  QUEUED: 'It waits for a worker.',
  RUNNING: 'A worker has it.',
  SUCCEEDED: 'It ended with a recommendation, also if a limit stopped it.',
  FAILED: 'It ended without a recommendation. `error` says why.',
  CANCELLED: 'It was cancelled. If it had reached the phase SEARCHING, its best state is the recommendation.',
});

const SearchPhase = describedEnum('SearchPhase', 'What a search is busy with.', SEARCH_PHASES, {
  QUEUED: 'Waiting for a worker.',
  STATISTICS: "Counting the workload's triple patterns in the source.",
  SEARCHING: 'Looking for a cheaper set of views. The time limit runs, except while chosen views are counted.',
  DONE: 'Nothing: it has ended, and will not change again.',
});

const StopReason = describedEnum('StopReason', 'Why a search stopped.', STOP_REASONS, {
  COMPLETED: 'The strategy had nothing left to try.',
  TIME_LIMIT: 'Its time was up. A longer search may find a cheaper state.',
  BOUND_MET: 'The best cost came within 0.01% of the lower bound.',
  MEMORY_LIMIT: 'The states that it held reached its memory limit.',
  CANCELLED: '`cancelSearch` was called.',
});

const StateCountsType = builder.objectRef<StateCounts>('StateCounts').implement({
  description: 'The work that a search has done. A state is a set of views with a rewriting for every query.',
  fields: (t) => ({
    distinct: t.expose('distinct', { type: 'BigInt', description: 'Different states, the initial one included.' }),
    created: t.expose('created', { type: 'BigInt', description: 'States reached by a transition.' }),
    duplicates: t.expose('duplicates', { type: 'BigInt', description: 'Created states that had been reached before.' }),
    discarded: t.expose('discarded', {
      type: 'BigInt',
      description: 'Distinct states that a stop condition or the strategy excluded.',
    }),
    explored: t.expose('explored', {
      type: 'BigInt',
      description: 'States on which every transition that the strategy allows has been tried.',
    }),
  }),
});

const ProgressPointType = builder.objectRef<ProgressPoint>('ProgressPoint').implement({
  description: 'Where a search stood at one moment. Its costs hold until the next point.',
  fields: (t) => ({
    seconds: t.exposeFloat('seconds', { description: '`Search.searchSeconds` at that moment. Measured.' }),
    bestCost: t.exposeFloat('bestCost', { description: '`Search.bestCost` at that moment. Estimated.' }),
    lowerBound: t.exposeFloat('lowerBound', { nullable: true, description: '`Search.lowerBound` at that moment.' }),
  }),
});

export const SearchType = entity('Search', {
  description: 'One run of view selection, for a workload over a source.',
  reads: withinTeam(searches),
  listField: 'searches',
  filters: (arg) => ({
    ...nameFilters(arg),
    status: arg({ type: [SearchStatus], description: 'Only those with one of these statuses.' }),
    strategy: arg({ type: Strategy, description: 'Only those with this strategy.' }),
  }),
});

builder.objectFields(SearchType, (t) => ({
  name: t.exposeString('name', { nullable: true, description: 'A label for people, if it was given one.' }),
  source: t.expose('sourceId', { type: SourceType, description: 'Where the statistics come from.' }),
  workload: t.loadable({
    type: WorkloadType,
    description: 'The workload that it was started on, as that is now, or was when it was deleted.',
    load: loadFrom(searchedWorkloads),
    resolve: ({ workloadId }) => workloadId,
  }),
  schema: t.loadable({
    type: RdfSchemaType,
    nullable: true,
    description:
      'The schema that it was started with, as that is now, or was when it was deleted. Null if it had none.',
    load: loadFrom(searchedSchemas),
    resolve: ({ schemaId }) => schemaId,
  }),
  workloadCopy: t.loadable({
    type: WorkloadCopyType,
    description: 'The queries that it runs with.',
    load: loadFrom(workloadCopies),
    resolve: ({ id }) => id,
  }),
  schemaCopy: t.loadable({
    type: SchemaCopyType,
    nullable: true,
    description: 'The statements that it runs with. Null if nothing is inferred.',
    load: loadFrom(schemaCopies),
    resolve: ({ id }) => id,
  }),
  settings: t.expose('settings', { type: SearchSettingsType, description: 'What it runs with.' }),
  status: t.expose('status', { type: SearchStatus, description: 'Whether it has ended, and how.' }),
  phase: t.expose('phase', { type: SearchPhase, description: 'What it is busy with.' }),
  stopReason: t.expose('stopReason', {
    type: StopReason,
    nullable: true,
    description: 'Why it stopped. Null until then, and if it failed.',
  }),
  error: t.exposeString('error', { nullable: true, description: 'Why it failed. Null unless the status is FAILED.' }),
  searchSeconds: t.float({
    description: 'Seconds spent searching so far, without queueing and counting. Measured.',
    resolve: ({ progress }) => progress?.seconds ?? 0,
  }),
  initialCost: t.float({
    nullable: true,
    description: 'The estimated total cost of the initial state. Null until the statistics are in.',
    resolve: ({ progress }) => progress?.initialCost,
  }),
  bestCost: t.float({
    nullable: true,
    description: 'The estimated total cost of the best state so far. Null until the statistics are in.',
    resolve: ({ progress }) => progress?.bestCost,
  }),
  lowerBound: t.float({
    nullable: true,
    description:
      "COVER's bound so far: no combination of the plans that it considers costs less. Null until it has one.",
    resolve: ({ progress }) => progress?.lowerBound,
  }),
  progressHistory: t.loadable({
    type: t.listRef(ProgressPointType),
    description:
      'Its first progress, each change of the best cost or the bound, and its end, oldest first. Past 200 points, the least visible steps are dropped.',
    load: async (ids: string[], context) =>
      (await loadFrom(progressHistories)(ids, context)).map((history) => history?.points ?? []),
    resolve: ({ id }) => id,
  }),
  statistics: t.loadable({
    type: StatisticsType,
    nullable: true,
    description: 'The counts that the estimates rest on. Null until they are in.',
    load: (ids: string[], { service, teamId }) => statisticsOfSearches(service, teamId, ids),
    resolve: ({ id }) => id,
  }),
  states: t.field({
    type: StateCountsType,
    description: 'The work done so far. All zero until the statistics are in.',
    resolve: ({ progress }) => progress?.states ?? NO_STATES,
  }),
  recommendation: t.expose('recommendationId', {
    type: RecommendationType,
    nullable: true,
    description: 'The best state, once the search has ended. Null if it failed, or was cancelled before it had one.',
  }),
  startedAt: t.expose('startedAt', { type: 'DateTime', nullable: true, description: 'When a worker took it up.' }),
  finishedAt: t.expose('finishedAt', { type: 'DateTime', nullable: true, description: 'When it ended.' }),
}));

builder.objectField(RecommendationType, 'search', (t) =>
  t.expose('searchId', { type: SearchType, description: 'The search that found it.' }),
);

const HISTORY = { field: 'searches', type: SearchType, records: searches };
nestedListField(SourceType, { ...HISTORY, by: 'sourceId', description: 'The searches over it' });
nestedListField(WorkloadType, { ...HISTORY, by: 'workloadId', description: 'The searches that were started on it' });
nestedListField(RdfSchemaType, { ...HISTORY, by: 'schemaId', description: 'The searches that were started with it' });

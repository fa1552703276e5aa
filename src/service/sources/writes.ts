import { Readable } from 'node:stream';
import type pg from 'pg';
import { graphOf, inGraph } from '../../query/conjunctive.js';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { type ReadOptions, readTriples } from '../../rdf/read.js';
import type { Term, Triple } from '../../rdf/term.js';
import { isNamed, MAX_LISTED_TRIPLES, sizeOf, type TripleChange } from '../../sources/delta/triple-change.js';
import { type Edit, editTriples } from '../../sources/hosted/edit.js';
import { loadTriples } from '../../sources/hosted/load.js';
import { inTeamTransaction } from '../database/team-transaction.js';
import { logChange, MAX_LISTED_CHARACTERS } from '../freshness/change-log.js';
import type { Service } from '../service.js';
import { dropCounts } from '../statistics/kept-counts.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import { nextBlankPrefix, readEditText } from './edit-text.js';
import { hostedSourceRecord, type SourceRecord, sources } from './sources.js';

interface UploadOptions extends Omit<ReadOptions, 'blankPrefix' | 'limits' | 'keepsGraphs' | 'place'> {
  readonly mode: 'replace' | 'add';
  /** The one graph that is written: a name, or null for the default graph. Without it, the body names its graphs. */
  readonly graph?: Term | null;
}

interface ChangeTriplesInput {
  readonly sourceId: string;
  /** TriG, which includes Turtle. */
  readonly insert?: string | null;
  readonly delete?: string | null;
}

/** Deletes, then inserts: all of it or nothing. The view sets over the source follow. */
export async function changeTriples(
  service: Service,
  teamId: string,
  input: ChangeTriplesInput,
): Promise<Payload<SourceRecord>> {
  const mistakes = new Mistakes();
  const source = await mistakes.attempt(['sourceId'], () => hostedSourceRecord(service, teamId, input.sourceId));
  const read = async (field: 'insert' | 'delete'): Promise<Triple[]> => {
    const text = input[field];
    if (!text) return [];
    return (
      (await mistakes.attempt([field], () =>
        readEditText(service.pool, source?.id ?? null, field, text, service.settings.limits),
      )) ?? []
    );
  };
  const given = { insert: await read('insert'), remove: await read('delete') };
  if (!source || mistakes.found) return mistakes.refusal();
  const changed = await mistakes.attempt(['sourceId'], () => edit(service, source, given));
  return changed ? accepted(changed) : mistakes.refusal();
}

/** Loads all of the body or none of it. Throws `InputError`, with the code NOT_FOUND if there is no such source. */
export async function uploadTriples(
  service: Service,
  teamId: string,
  sourceId: string,
  body: AsyncIterable<Uint8Array>,
  { mode, graph, ...reading }: UploadOptions,
): Promise<SourceRecord> {
  const source = await hostedSourceRecord(service, teamId, sourceId);
  const blankPrefix = await nextBlankPrefix(service.pool);
  const { limits } = service.settings;
  const place = graph === undefined ? undefined : placeIn(graph);
  const batches = readTriples(body, { ...reading, blankPrefix, limits, keepsGraphs: true, place })[
    Symbol.asyncIterator
  ]();
  try {
    const { start, isAll } = mode === 'add' ? await readStart(batches) : { start: [], isAll: false };
    if (isAll) return await edit(service, source, { insert: start, remove: [] });
    return await inTeamTransaction(service.uploadPool, teamId, async (client) => {
      const { triples, change } = await loadTriples(client, sourceId, resumed(start, batches), mode, {
        graph,
        defaultGraph: source.settings.defaultGraph,
      });
      return recordWrite(client, source, change, triples);
    });
  } finally {
    // Not awaited: it queues behind a read that is still waiting for a stalled sender.
    batches.return?.().catch(() => undefined);
  }
}

/** Empties one graph. Throws `InputError`, with the code NOT_FOUND if there is no such source or named graph. */
export async function deleteGraph(
  service: Service,
  teamId: string,
  sourceId: string,
  graph: Term | null,
): Promise<SourceRecord> {
  const source = await hostedSourceRecord(service, teamId, sourceId);
  const { defaultGraph } = source.settings;
  return inTeamTransaction(service.uploadPool, teamId, async (client) => {
    const { triples, change } = await loadTriples(client, sourceId, Readable.from([]), 'replace', {
      graph,
      defaultGraph,
    });
    if (graph && change && sizeOf(change) === 0)
      throw new InputError('NOT_FOUND', `The source has no graph ${excerpt(graph)}.`);
    return recordWrite(client, source, change, triples);
  });
}

function placeIn(graph: Term | null): (triple: Triple) => Triple {
  return (triple) => {
    const own = graphOf(triple);
    if (own === undefined || own === graph) return inGraph(triple, graph ?? undefined);
    const target = graph ? `the graph ${excerpt(graph)}` : 'the default graph';
    const advice = 'To load a file with its own graphs, name no graph for it.';
    throw new InputError('CONFLICT', `The upload is for ${target}, but has a triple in ${excerpt(own)}. ${advice}`);
  };
}

/** Reads on until the body ends, or is too large to be taken as a small change. */
async function readStart(batches: AsyncIterator<Triple[]>): Promise<{ start: Triple[]; isAll: boolean }> {
  const start: Triple[] = [];
  for (let characters = 0; start.length <= MAX_LISTED_TRIPLES && characters <= MAX_LISTED_CHARACTERS; ) {
    const batch = await batches.next();
    if (batch.done) return { start, isAll: true };
    for (const triple of batch.value) {
      start.push(triple);
      for (const term of triple) characters += term.length;
    }
  }
  return { start, isAll: false };
}

async function* resumed(start: Triple[], rest: AsyncIterator<Triple[]>): AsyncGenerator<Triple[]> {
  yield start;
  for (let batch = await rest.next(); !batch.done; batch = await rest.next()) yield batch.value;
}

function edit(service: Service, source: SourceRecord, given: Edit): Promise<SourceRecord> {
  return inTeamTransaction(service.editPool, source.teamId, async (client) =>
    recordWrite(client, source, await editTriples(client, source.id, given, source.settings.defaultGraph), null),
  );
}

/** Without a `total`, the change tells the new number of triples. A write that changed nothing leaves no trace. */
async function recordWrite(
  client: pg.PoolClient,
  { id, teamId, settings }: SourceRecord,
  change: TripleChange | null,
  total: number | null,
): Promise<SourceRecord> {
  if (change && sizeOf(change) === 0) return (await sources.where(client, teamId, 'id = $2', [id]))[0];
  // A merge has the triples of the named graphs already.
  const countOf = (triples: readonly Triple[]): number =>
    triples.filter((triple) => settings.defaultGraph === 'STRICT' || !isNamed(triple)).length;
  await logChange(client, id, change);
  await dropCounts(client, id);
  const { rows } = await client.query<SourceRecord>(
    `UPDATE sources SET triples = coalesce($2, triples + $3), updated_at = clock_timestamp() WHERE id = $1
     RETURNING ${sources.columns}`,
    [id, total, change && countOf(change.added) - countOf(change.removed)],
  );
  return rows[0];
}

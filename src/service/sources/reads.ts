import { conjunctiveQuery, inGraph } from '../../query/conjunctive.js';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { EMPTY_SCHEMA } from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import { factorize } from '../../reformulation/factorize.js';
import { writtenTriplesSource } from '../../sources/hosted/source.js';
import type { Service } from '../service.js';
import { TeamTurns } from '../sharing/team-turns.js';
import { hostedSourceRecord } from './sources.js';

const TRIPLE = ['?s', '?p', '?o'] as const;

/** A download holds a connection for as long as its reader takes. */
const downloads = new TeamTurns(1);

/**
 * Hands the triples that were written to one graph to `take`, in batches and from one moment. Null is the default graph.
 * Throws `InputError`, with the code NOT_FOUND if there is no such source or named graph.
 */
export async function readGraph(
  service: Service,
  teamId: string,
  sourceId: string,
  graph: Term | null,
  take: (triples: readonly (readonly Term[])[]) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const { id } = await hostedSourceRecord(service, teamId, sourceId);
  const query = factorize(conjunctiveQuery(TRIPLE, [inGraph(TRIPLE, graph ?? undefined)]), EMPTY_SCHEMA, false);
  let count = 0;
  await downloads.run(teamId, () =>
    writtenTriplesSource(service.pool, id).read(async (reader) => {
      for await (const { rows } of reader.rows([query])) {
        count += rows.length;
        if (rows.length > 0) await take(rows);
      }
    }, signal),
  );
  if (graph && count === 0) throw new InputError('NOT_FOUND', `The source has no graph ${excerpt(graph)}.`);
}

import type pg from 'pg';
import { InputError } from '../../rdf/input-error.js';
import { lockStore, storeTables } from '../../sources/hosted/store.js';
import type { Queryable } from '../database/pool.js';
import { isId } from '../database/records.js';
import { inTeamTransaction } from '../database/team-transaction.js';
import { searches } from '../searches/searches.js';
import type { Service } from '../service.js';
import { sources } from '../sources/sources.js';
import { accepted, Mistakes, type Payload, unknownId } from '../user-errors.js';
import { lockFiles } from '../versions/retention.js';
import { missingViewSet, NEEDED_RECOMMENDATIONS, viewSetByName } from '../view-sets/view-sets.js';
import { changeCatalogue, lockCatalogue } from './lock.js';

// Each deletion gives the id of what is gone.

interface DeleteSourceInput {
  readonly sourceId: string;
  readonly deleteSearches?: boolean | null;
}

const NAMES_SHOWN = 5;
const LOCK_NOT_AVAILABLE = '55P03';

/** The ended searches of the source go with it, if the input says so. */
export async function deleteSource(
  service: Service,
  teamId: string,
  { sourceId, deleteSearches }: DeleteSourceInput,
): Promise<Payload<string>> {
  const check = async (database: Queryable): Promise<{ isHosted: boolean; searchIds: string[] }> => {
    const source = await sources.byId(database, teamId, sourceId);
    if (!source) throw unknownId('source');
    const searchIds = await searchesOf(database, sourceId);
    await checkUnused(database, teamId, searchIds, 'source');
    if (searchIds.length > 0 && !deleteSearches) {
      const count = searchIds.length === 1 ? 'a search' : `${searchIds.length} searches`;
      throw new InputError('CONFLICT', `The source has ${count} in its history. Set deleteSearches to delete both.`);
    }
    return { isHosted: source.settings.kind === 'HOSTED', searchIds };
  };
  return deletion('sourceId', sourceId, async () => {
    // Checked twice, so that a source in use is refused without holding up its readers.
    const { isHosted } = await check(service.pool);
    await inTeamTransaction(service.editPool, teamId, async (client) => {
      if (isHosted) await dropStore(client, sourceId);
      await lockCatalogue(client, teamId);
      await client.query('SELECT FROM sources WHERE id = $1 FOR UPDATE', [sourceId]);
      await lockRecommendations(client, await searchesOf(client, sourceId));
      await removeSearches(client, teamId, (await check(client)).searchIds);
      await client.query('DELETE FROM sources WHERE id = $1', [sourceId]);
    });
  });
}

/** Its recommendation goes with it. */
export function deleteSearch(
  service: Service,
  teamId: string,
  { searchId }: { readonly searchId: string },
): Promise<Payload<string>> {
  return deletion('searchId', searchId, () =>
    changeCatalogue(service, teamId, async (client) => {
      const search = await searches.byId(client, teamId, searchId);
      if (!search) throw unknownId('search');
      if (search.phase !== 'DONE') throw new InputError('CONFLICT', 'The search has not ended. Cancel it first.');
      await lockRecommendations(client, [searchId]);
      await checkUnused(client, teamId, [searchId], 'recommendation');
      await removeSearches(client, teamId, [searchId]);
    }),
  );
}

/** It is never in use, since each search has a copy of its own. */
export function deleteCopied(
  service: Service,
  teamId: string,
  kind: 'workload' | 'schema',
  id: string,
): Promise<Payload<string>> {
  return deletion(`${kind}Id`, id, () =>
    changeCatalogue(service, teamId, async (client) => {
      const { rowCount } = await client.query(
        `UPDATE ${kind}s SET deleted_at = now() WHERE team_id = $1 AND id = $2 AND deleted_at IS NULL`,
        [teamId, isId(id) ? id : null],
      );
      if (rowCount === 0) throw unknownId(kind);
      await purgeDeleted(client, teamId);
    }),
  );
}

/** With all its versions. A build under way finds the row gone, and stores nothing. */
export async function deleteViewSet(
  service: Service,
  teamId: string,
  { name }: { readonly name: string },
): Promise<Payload<string>> {
  const viewSet = await viewSetByName(service, teamId, name);
  const isDeleted =
    viewSet &&
    (await inTeamTransaction(service.pool, teamId, async (client) => {
      // In the order in which a build takes these locks.
      await client.query('SELECT FROM view_sets WHERE id = $1 FOR NO KEY UPDATE', [viewSet.id]);
      await lockFiles(client, viewSet.id);
      return (await client.query('DELETE FROM view_sets WHERE id = $1', [viewSet.id])).rowCount === 1;
    }));
  return isDeleted ? accepted(viewSet.id) : new Mistakes().add('NOT_FOUND', ['name'], missingViewSet(name)).refusal();
}

async function deletion(field: string, id: string, work: () => Promise<void>): Promise<Payload<string>> {
  const mistakes = new Mistakes();
  await mistakes.attempt([field], work);
  return mistakes.found ? mistakes.refusal() : accepted(id);
}

async function searchesOf(database: Queryable, sourceId: string): Promise<string[]> {
  const { rows } = await database.query<{ id: string }>('SELECT id FROM searches WHERE source_id = $1', [sourceId]);
  return rows.map(({ id }) => id);
}

async function dropStore(client: pg.PoolClient, sourceId: string): Promise<void> {
  const { terms, triples, quads } = storeTables(sourceId);
  try {
    await client.query(`SET LOCAL lock_timeout = '2s'`);
    await lockStore(client, sourceId);
    // Readers take the tables in any order, so waiting for one while holding another could deadlock.
    await client.query(`
      DROP TABLE IF EXISTS ${terms};
      SET LOCAL lock_timeout = '1ms';
      DROP TABLE IF EXISTS ${triples}, ${quads};
      SET LOCAL lock_timeout TO DEFAULT`);
  } catch (error) {
    if (Reflect.get(Object(error), 'code') !== LOCK_NOT_AVAILABLE) throw error;
    throw new InputError('CONFLICT', 'The source is being written or read. Try again when that has ended.');
  }
}

/** Builds take no turns at the catalogue. These locks, in a build's order, keep one from putting them in service. */
async function lockRecommendations(client: Queryable, searchIds: readonly string[]): Promise<void> {
  const { rows } = await client.query<{ id: string }>(
    `SELECT DISTINCT view_set_id AS id FROM view_set_versions v JOIN recommendations r ON r.id = v.recommendation_id
     WHERE r.search_id = ANY($1) ORDER BY 1`,
    [searchIds],
  );
  for (const { id } of rows) await lockFiles(client, id);
  await client.query('SELECT FROM recommendations WHERE search_id = ANY($1) FOR UPDATE', [searchIds]);
}

/** Throws `InputError` if a view set or a search that has not ended needs one of the searches. */
async function checkUnused(
  database: Queryable,
  teamId: string,
  searchIds: readonly string[],
  what: 'source' | 'recommendation',
): Promise<void> {
  const { rows } = await database.query<{ names: string[]; isSearched: boolean }>(
    `WITH made AS (SELECT array(SELECT id FROM recommendations WHERE search_id = ANY($2)) AS ids)
     SELECT array(SELECT name FROM view_sets WHERE team_id = $1 AND ${NEEDED_RECOMMENDATIONS} && ids ORDER BY name) AS names,
       EXISTS (SELECT FROM searches WHERE team_id = $1 AND phase <> 'DONE' AND (id = ANY($2) OR start_from_id = ANY(ids)))
         AS "isSearched"
     FROM made`,
    [teamId, searchIds],
  );
  const [{ names, isSearched }] = rows;
  if (names.length > 0) {
    const shown = names.slice(0, NAMES_SHOWN).map((name) => JSON.stringify(name));
    const rest = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
    const [users, them] = names.length === 1 ? ['view set', 'it'] : ['view sets', 'them'];
    const advice = `Delete ${them}, or move ${them} to another recommendation, first.`;
    throw new InputError('CONFLICT', `The ${what} is used by the ${users} ${shown.join(', ')}${rest}. ${advice}`);
  }
  if (isSearched) {
    throw new InputError('CONFLICT', `The ${what} is used by a search that has not ended. Cancel that first.`);
  }
}

async function removeSearches(client: Queryable, teamId: string, ids: readonly string[]): Promise<void> {
  // One statement, since a search and its recommendation refer to each other.
  await client.query(
    'WITH made AS (DELETE FROM recommendations WHERE search_id = ANY($1)) DELETE FROM searches WHERE id = ANY($1)',
    [ids],
  );
  await purgeDeleted(client, teamId);
}

async function purgeDeleted(client: Queryable, teamId: string): Promise<void> {
  for (const kind of ['workload', 'schema']) {
    await client.query(
      `DELETE FROM ${kind}s AS gone WHERE team_id = $1 AND deleted_at IS NOT NULL
         AND NOT EXISTS (SELECT FROM searches WHERE ${kind}_id = gone.id)`,
      [teamId],
    );
  }
}

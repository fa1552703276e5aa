import pg from 'pg';
import { isId, NAME_FILTERS, type StoredRecord } from '../database/records.js';
import { ScopedRecords } from '../database/scoped-records.js';
import type { Service } from '../service.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';

/** The team of the admin token, and of every caller while the service has none. The first migration creates it. */
export const LOCAL_TEAM_ID = '1';

const UNIQUE_VIOLATION = '23505';
const FOREIGN_KEY_VIOLATION = '23503';

export interface TeamRecord extends StoredRecord {
  readonly name: string;
}

export const teams = new ScopedRecords<TeamRecord>('teams', 'id', 'name', NAME_FILTERS);

/** The constraints decide what clashes, so that two requests that meet cannot both pass. */
async function writeTeam({ pool }: Service, sql: string, values: readonly string[]): Promise<Payload<TeamRecord>> {
  try {
    const { rows } = await pool.query<TeamRecord>(`${sql} RETURNING ${teams.columns}`, [...values]);
    return rows[0] ? accepted(rows[0]) : new Mistakes().addMissing('teamId', 'team').refusal();
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    if (error.code === UNIQUE_VIOLATION) {
      return new Mistakes().add('CONFLICT', ['name'], 'Another team has this name.').refusal();
    }
    if (error.code !== FOREIGN_KEY_VIOLATION) throw error;
    const message = `The team still has ${error.table?.replaceAll('_', ' ')}. Delete all that it owns first.`;
    return new Mistakes().add('CONFLICT', ['teamId'], message).refusal();
  }
}

function checkChangeable(teamId: string): Mistakes {
  const mistakes = new Mistakes();
  if (!isId(teamId)) mistakes.addMissing('teamId', 'team');
  if (teamId === LOCAL_TEAM_ID) mistakes.add('CONFLICT', ['teamId'], 'The team local cannot be renamed or deleted.');
  return mistakes;
}

export async function createTeam(service: Service, name: string): Promise<Payload<TeamRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], name);
  return mistakes.found ? mistakes.refusal() : writeTeam(service, 'INSERT INTO teams (name) VALUES ($1)', [name]);
}

export async function renameTeam(service: Service, teamId: string, name: string): Promise<Payload<TeamRecord>> {
  const mistakes = checkChangeable(teamId);
  mistakes.checkName(['name'], name);
  if (mistakes.found) return mistakes.refusal();
  return writeTeam(service, 'UPDATE teams SET name = $2 WHERE id = $1', [teamId, name]);
}

/** Only a team that owns nothing but tokens, which go with it. */
export async function deleteTeam(service: Service, teamId: string): Promise<Payload<string>> {
  const mistakes = checkChangeable(teamId);
  if (mistakes.found) return mistakes.refusal();
  const { value, userErrors } = await writeTeam(service, 'DELETE FROM teams WHERE id = $1', [teamId]);
  return { value: value?.id ?? null, userErrors };
}

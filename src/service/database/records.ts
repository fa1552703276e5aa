import { InputError } from '../../rdf/input-error.js';
import type { Queryable } from './pool.js';

/** Ids are decimal strings, and grow with time. */
export interface StoredRecord {
  readonly id: string;
  readonly teamId: string;
  readonly createdAt: Date;
}

export interface PageRequest {
  /** At most `MAX_PAGE_SIZE`. */
  readonly first: number;
  /** The id of the last item of the page before. */
  readonly after?: string | null;
}

/** Newest first. */
export interface Page<Item> {
  readonly items: readonly Item[];
  readonly hasNextPage: boolean;
}

export const MAX_PAGE_SIZE = 500;

/** Whether PostgreSQL can read the text as a bigint. */
export function isId(text: string): boolean {
  return /^[1-9]\d{0,17}$/.test(text);
}

/** Reads one table's records. No way of reading reaches past the given team. */
export class Records<Item extends StoredRecord> {
  /** The select list that gives an `Item`. */
  readonly columns: string;

  constructor(
    private readonly table: string,
    ownColumns: string,
  ) {
    this.columns = `id, team_id AS "teamId", created_at AS "createdAt", ${ownColumns}`;
  }

  /** `rest` goes on from `WHERE team_id = $1 AND`. */
  async where(database: Queryable, teamId: string, rest: string, values: readonly unknown[]): Promise<Item[]> {
    const sql = `SELECT ${this.columns} FROM ${this.table} WHERE team_id = $1 AND ${rest}`;
    return (await database.query<Item>(sql, [teamId, ...values])).rows;
  }

  /** One statement. The answer has the order of the ids, with null where the team has no such record. */
  async byIds(database: Queryable, teamId: string, ids: readonly string[]): Promise<(Item | null)[]> {
    const items = await this.where(database, teamId, 'id = ANY($2)', [ids.filter(isId)]);
    const byId = new Map(items.map((item) => [item.id, item]));
    return ids.map((id) => byId.get(id) ?? null);
  }

  async byId(database: Queryable, teamId: string, id: string): Promise<Item | null> {
    const [item] = await this.byIds(database, teamId, [id]);
    return item;
  }

  async page(database: Queryable, teamId: string, { first, after = null }: PageRequest): Promise<Page<Item>> {
    if (!Number.isInteger(first) || first < 0 || first > MAX_PAGE_SIZE) {
      throw new InputError('LIMIT_EXCEEDED', `A page holds from 0 to ${MAX_PAGE_SIZE} items, not ${first}.`);
    }
    if (after !== null && !isId(after)) throw new InputError('INVALID_VALUE', 'The cursor is not one of this list.');
    const rest = '($2::bigint IS NULL OR id < $2) ORDER BY id DESC LIMIT $3';
    const items = await this.where(database, teamId, rest, [after, first + 1]);
    return { items: items.slice(0, first), hasNextPage: items.length > first };
  }
}

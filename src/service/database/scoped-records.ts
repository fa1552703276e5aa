import { InputError } from '../../rdf/input-error.js';
import type { Queryable } from './pool.js';
import { isId, MAX_PAGE_SIZE, type Page, type PageRequest, type StoredRecord } from './records.js';

/** A team's id, or null for every team. */
export type Scope = string | null;

/** Reads teams and tokens, the only records that the administrator sees across teams. */
export class ScopedRecords<Item extends StoredRecord> {
  readonly columns: string;

  constructor(
    private readonly table: string,
    private readonly teamColumn: string,
    ownColumns: string,
  ) {
    this.columns = `id, ${teamColumn} AS "teamId", created_at AS "createdAt", ${ownColumns}`;
  }

  /** `rest` goes on from `WHERE`, the scope as `$1`, and `AND`. */
  async where(database: Queryable, scope: Scope, rest: string, values: readonly unknown[]): Promise<Item[]> {
    if (scope !== null && !isId(scope)) return [];
    const inScope = `($1::bigint IS NULL OR ${this.teamColumn} = $1)`;
    const sql = `SELECT ${this.columns} FROM ${this.table} WHERE ${inScope} AND ${rest}`;
    return (await database.query<Item>(sql, [scope, ...values])).rows;
  }

  async byIds(database: Queryable, scope: Scope, ids: readonly string[]): Promise<(Item | null)[]> {
    const items = await this.where(database, scope, 'id = ANY($2)', [ids.filter(isId)]);
    return ids.map((id) => items.find((item) => item.id === id) ?? null);
  }

  async page(database: Queryable, scope: Scope, page: PageRequest): Promise<Page<Item>> {
    const { first, after = null } = page;
    if (first < 0 || first > MAX_PAGE_SIZE) throw new InputError('LIMIT_EXCEEDED', 'The page is too large.');
    const rest = '($2::bigint IS NULL OR id < $2) ORDER BY id DESC LIMIT $3';
    const items = await this.where(database, scope, rest, [after, first + 1]);
    return { items: items.slice(0, first), hasNextPage: items.length > first };
  }
}

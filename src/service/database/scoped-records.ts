import type { Queryable } from './pool.js';
import { checkPage, type Filters, isId, type Page, type PageRequest, type StoredRecord, storable } from './records.js';

/** A team's id, or null for every team. */
export type Scope = string | null;

/** Reads teams and tokens, the only records that the administrator sees across teams. */
export class ScopedRecords<Item extends StoredRecord> {
  readonly columns: string;
  private readonly inScope: string;

  constructor(
    table: string,
    teamColumn: string,
    ownColumns: string,
    private readonly filters: Filters,
  ) {
    this.columns = `id, ${teamColumn} AS "teamId", created_at AS "createdAt", ${ownColumns}`;
    this.inScope = `FROM ${table} WHERE ($1::bigint IS NULL OR ${teamColumn} = $1)`;
  }

  /** `rest` goes on from `WHERE`, the scope as `$1`, and `AND`. */
  async where(database: Queryable, scope: Scope, rest: string, values: readonly unknown[]): Promise<Item[]> {
    return (await database.query<Item>(`SELECT ${this.columns} ${this.inScope} AND ${rest}`, [scope, ...values])).rows;
  }

  async byIds(database: Queryable, scope: Scope, ids: readonly string[]): Promise<(Item | null)[]> {
    const items = await this.where(database, scope, 'id = ANY($2)', [ids.filter(isId)]);
    return ids.map((id) => items.find((item) => item.id === id) ?? null);
  }

  async page(database: Queryable, scope: Scope, request: PageRequest): Promise<Page<Item>> {
    checkPage(request);
    const { first, after, filter = {} } = request;
    const applied = Object.entries(filter).filter(([, value]) => value != null);
    const values = applied.map(([, value]) => storable(value));
    const matching = ['true', ...applied.map(([name], at) => this.filters[name](`$${at + 2}`))].join(' AND ');
    const cursor = `$${values.length + 2}`;
    const rest = `${matching} AND (${cursor}::bigint IS NULL OR id < ${cursor}) ORDER BY id DESC LIMIT $${values.length + 3}`;
    const items = await this.where(database, scope, rest, [...values, after, first + 1]);
    const count = async (): Promise<number> => {
      const sql = `SELECT count(*)::integer ${this.inScope} AND ${matching}`;
      return (await database.query<{ count: number }>(sql, [scope, ...values])).rows[0].count;
    };
    return { items: items.slice(0, first), hasNextPage: items.length > first, count };
  }
}

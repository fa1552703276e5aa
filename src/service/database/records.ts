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
  /** Values for the table's filters, by name. One that is null is not applied. */
  readonly filter?: Readonly<Record<string, unknown>>;
}

/** Newest first. */
export interface Page<Item> {
  readonly items: readonly Item[];
  readonly hasNextPage: boolean;
  /** The items of all pages together. */
  count(): Promise<number>;
}

/** The records that belong to each of some others: the name of a filter that takes an id, and those ids. */
interface Owners {
  readonly by: string;
  readonly ids: readonly string[];
}

/** Each gives a condition on a row, from the SQL that stands for the value. */
export type Filters = Readonly<Record<string, (value: string) => string>>;

export const NAME_FILTERS: Filters = {
  name: (name) => `name = ${name}`,
  nameContains: (part) => `strpos(lower(name), lower(${part})) > 0`,
};

export const MAX_PAGE_SIZE = 500;

/** Whether PostgreSQL can read the text as a bigint. */
export function isId(text: string): boolean {
  return /^[1-9]\d{0,17}$/.test(text);
}

export function checkPage({ first, after = null }: PageRequest): void {
  if (!Number.isInteger(first) || first < 0 || first > MAX_PAGE_SIZE) {
    throw new InputError('LIMIT_EXCEEDED', `A page holds from 0 to ${MAX_PAGE_SIZE} items, not ${first}.`);
  }
  if (after !== null && !isId(after)) throw new InputError('INVALID_VALUE', 'The cursor is not one of this list.');
}

/** Reads one table's records. No way of reading reaches past the given team. */
export class Records<Item extends StoredRecord> {
  /** The select list that gives an `Item`. */
  readonly columns: string;

  constructor(
    private readonly table: string,
    ownColumns: string,
    private readonly filters: Filters = {},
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

  /** The newest of those that have the name. */
  async byName(database: Queryable, teamId: string, name: string): Promise<Item | null> {
    return (await this.page(database, teamId, { first: 1, filter: { name } })).items[0] ?? null;
  }

  async page(database: Queryable, teamId: string, request: PageRequest): Promise<Page<Item>> {
    const [page] = await this.pages(database, teamId, request);
    return page;
  }

  /** A page for each owner, or one of all records. They take one statement together, and so do their counts. */
  async pages(database: Queryable, teamId: string, request: PageRequest, owners?: Owners): Promise<Page<Item>[]> {
    const { first, after = null, filter = {} } = request;
    checkPage(request);
    const ownerIds = owners?.ids ?? [null];
    const applied = Object.entries(filter).filter(([, value]) => value != null);
    const values = [teamId, ownerIds, ...applied.map(([, value]) => storable(value))];
    const conditions = [
      'team_id = $1',
      ...(owners ? [this.filters[owners.by]('owner_id')] : []),
      ...applied.map(([name], at) => this.filters[name](`$${at + 3}`)),
    ];
    const eachOwner = 'FROM unnest($2::bigint[]) WITH ORDINALITY AS owners (owner_id, place)';
    const matching = `FROM ${this.table} WHERE ${conditions.join(' AND ')}`;

    const [cursor, limit] = [`$${values.length + 1}`, `$${values.length + 2}`];
    const { rows } = await database.query<Item & { place: number }>(
      `SELECT place::integer, item.* ${eachOwner}, LATERAL (
         SELECT ${this.columns} ${matching} AND (${cursor}::bigint IS NULL OR id < ${cursor}) ORDER BY id DESC LIMIT ${limit}
       ) AS item ORDER BY place, item.id DESC`,
      [...values, after, first + 1],
    );
    const lists = ownerIds.map((): Item[] => []);
    for (const { place, ...item } of rows) lists[place - 1].push(item as unknown as Item);

    let counts: Promise<{ rows: { count: number }[] }> | undefined;
    return lists.map((items, at) => ({
      items: items.slice(0, first),
      hasNextPage: items.length > first,
      count: async () => {
        counts ??= database.query(`SELECT (SELECT count(*)::integer ${matching}) ${eachOwner} ORDER BY place`, values);
        return (await counts).rows[at].count;
      },
    }));
  }
}

/** PostgreSQL refuses U+0000. No name holds a control character, so with another one the text still matches nothing. */
export function storable(value: unknown): unknown {
  return typeof value === 'string' ? value.replaceAll('\0', '\x01') : value;
}

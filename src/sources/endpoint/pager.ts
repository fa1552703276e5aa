import type { Connection } from './connection.js';
import { exactCounts, rowCount } from './measures.js';
import { numberIn, type Solution } from './results.js';
import { type CountedRow, RowSpool } from './row-spool.js';
import { COUNT, type ViewQuery } from './view-query.js';

/** What is asked for. A server with a lower cap sends less, and the next page starts where it stopped. */
const PAGE_ROWS = 50_000;
const MIN_PAGE_ROWS = 50;
const HASH_DIGITS = 6;
const HASH_VALUES = 16 ** HASH_DIGITS;
/** How full a range's page is meant to be, so that few overflow by chance. */
const RANGE_FILL = 0.7;
const MAX_READINGS = 3;

export function rowOf(connection: Connection, view: ViewQuery, solution: Solution): CountedRow {
  const terms = view.columns.map((column) => solution[column]);
  const count = view.counted ? numberIn(solution[COUNT]) : 1;
  if (count !== undefined && terms.every(Boolean)) return { terms, count };
  throw connection.error('fatal', "left a value out of a view's row.");
}

/** Reads all rows of a view that pass a restriction, whatever the server's cap. */
export class Pager {
  private spool = new RowSpool();

  constructor(
    private readonly connection: Connection,
    private readonly view: ViewQuery,
    private readonly restriction: string,
  ) {}

  /** The caller closes the spool. */
  async read(counted: number): Promise<RowSpool> {
    try {
      for (let expected = counted, reading = 1; reading <= MAX_READINGS; reading++) {
        const isComplete =
          (await this.atOnce(expected)) || (await this.inOrder(expected)) || (await this.byHash(expected));
        if (isComplete && this.spool.pages === 1) return this.spool;
        const [now] = await exactCounts(this.connection, [rowCount(this.view, this.restriction)]);
        if (now === expected && isComplete) return this.spool;
        if (now === expected) {
          const event = `counts ${expected} rows in a view but gave ${this.spool.received}, however they were paged.`;
          throw this.connection.error('fatal', `${event} The result is incomplete; raise the server's cap on rows.`);
        }
        expected = now;
      }
      throw this.connection.error('fatal', `changed a view's rows each of the ${MAX_READINGS} times they were read.`);
    } catch (error) {
      await this.spool.close();
      throw error;
    }
  }

  private async restart(): Promise<void> {
    await this.spool.close();
    this.spool = new RowSpool();
  }

  private async page(query: string): Promise<CountedRow[]> {
    return (await this.connection.select(query)).map((solution) => rowOf(this.connection, this.view, solution));
  }

  private async unlessRefused(way: () => Promise<boolean>): Promise<boolean> {
    await this.restart();
    try {
      return await way();
    } catch (error) {
      await this.connection.blameQuery(error);
      return false;
    }
  }

  private async atOnce(expected: number): Promise<boolean> {
    if (expected >= PAGE_ROWS) return false;
    return this.unlessRefused(async () => {
      await this.spool.add(await this.page(`${this.view.rows(this.restriction)} LIMIT ${expected + 1}`));
      return this.spool.received === expected;
    });
  }

  /**
   * Terms of equal value and blank nodes have no fixed order, so a row may come twice and hide the loss of another.
   * The order is in a subquery because Virtuoso refuses a sorted OFFSET past 10,000.
   */
  private inOrder(expected: number): Promise<boolean> {
    const { selected, columns } = this.view;
    const sorted = `SELECT ${selected} WHERE { { ${this.view.rows(this.restriction)} ORDER BY ${columns.join(' ')} } }`;
    return this.unlessRefused(async () => {
      while (this.spool.received < expected) {
        const limit = Math.min(PAGE_ROWS, expected + 1 - this.spool.received);
        const page = await this.page(`${sorted} LIMIT ${limit} OFFSET ${this.spool.received}`);
        if (page.length === 0 || !(await this.spool.add(page))) return false;
      }
      return this.spool.received === expected;
    });
  }

  /** Needs neither order nor offset. The ranges are disjoint, so none was cut if their sizes add up to the count. */
  private async byHash(expected: number): Promise<boolean> {
    await this.restart();
    const cap = await this.largestPage(PAGE_ROWS);
    if (cap === 0) return expected === 0;
    const ranges = Math.min(HASH_VALUES, Math.ceil(expected / (RANGE_FILL * cap)));
    const bound = (range: number): number => Math.floor((range * HASH_VALUES) / ranges);
    for (let range = 0; range < ranges; range++) {
      if (!(await this.readRange(bound(range), bound(range + 1), cap, expected))) return false;
    }
    return this.spool.received === expected;
  }

  private async largestPage(limit: number): Promise<number> {
    try {
      return (await this.page(`${this.view.rows(this.restriction)} LIMIT ${limit}`)).length;
    } catch (error) {
      const refusal = await this.connection.blameQuery(error);
      if (limit <= MIN_PAGE_ROWS) throw refusal;
      return this.largestPage(limit / 10);
    }
  }

  /** False once it is plain that the rows cannot add up. */
  private async readRange(from: number, to: number, cap: number, expected: number): Promise<boolean> {
    const hex = (value: number): string => `"${value.toString(16).padStart(HASH_DIGITS, '0')}"`;
    const key = this.view.columns.map((column) => `COALESCE(STR(${column}), "")`).join(', ');
    const range = `BIND (SUBSTR(MD5(CONCAT(${key})), 1, ${HASH_DIGITS}) AS ?hash)
      FILTER (?hash >= ${hex(from)} && ?hash <= ${hex(to - 1)})`;
    const page = await this.page(`${this.view.rows(`${this.restriction} ${range}`)} LIMIT ${cap}`);
    if (page.length === cap && to - from > 1) {
      const middle = (from + to) >> 1;
      return (await this.readRange(from, middle, cap, expected)) && this.readRange(middle, to, cap, expected);
    }
    await this.spool.add(page);
    return this.spool.received <= expected;
  }
}

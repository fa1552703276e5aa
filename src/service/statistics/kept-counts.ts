import type { Warning } from '../../rdf/warning.js';
import type { Queryable } from '../database/pool.js';

export type Dated<Value> = Value & {
  /** ISO 8601. */
  readonly takenAt: string;
};

interface KeptCount<Value> {
  readonly value: Dated<Value>;
  /** What the source said of it, to be said again whenever it is used. */
  readonly warnings: readonly Warning[];
}

/**
 * The counts of one generation of a source. The generation must be read before the source is: counts of data that has
 * changed meanwhile then fall into a generation that nobody asks for any more.
 */
export class KeptCounts {
  constructor(
    private readonly database: Queryable,
    private readonly sourceId: string,
    private readonly generation: string,
  ) {}

  async find<Value>(keys: readonly string[]): Promise<Map<string, KeptCount<Value>>> {
    const { rows } = await this.database.query<{ key: string; count: KeptCount<Value> }>(
      'SELECT key, count FROM kept_counts WHERE source_id = $1 AND generation = $2 AND key = ANY ($3)',
      [this.sourceId, this.generation, keys],
    );
    return new Map(rows.map(({ key, count }) => [key, count]));
  }

  async keep<Value>(counts: ReadonlyMap<string, KeptCount<Value>>): Promise<void> {
    // In the order of the keys, so that two searches cannot each wait for the other's.
    await this.database.query(
      `INSERT INTO kept_counts (source_id, generation, key, count)
       SELECT id, generation, key, count FROM sources, unnest($3::text[], $4::json[]) AS taken (key, count)
       WHERE id = $1 AND generation = $2 ORDER BY key ON CONFLICT DO NOTHING`,
      [this.sourceId, this.generation, [...counts.keys()], [...counts.values()].map((count) => JSON.stringify(count))],
    );
  }
}

/** Begins the source's next generation. */
export async function dropCounts(database: Queryable, sourceId: string): Promise<void> {
  await database.query('UPDATE sources SET generation = generation + 1 WHERE id = $1', [sourceId]);
  await database.query(
    'DELETE FROM kept_counts WHERE source_id = $1 AND generation < (SELECT generation FROM sources WHERE id = $1)',
    [sourceId],
  );
}

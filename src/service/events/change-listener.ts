import pg from 'pg';
import type { Logger } from 'pino';
import { connectionSettings } from '../database/pool.js';
import type { Watchers } from './watchers.js';

const FIRST_DELAY_MILLISECONDS = 50;
const LONGEST_DELAY_MILLISECONDS = 2_000;
const CONNECT_MILLISECONDS = 10_000;

/** The process's one LISTEN connection. It comes back by itself, and then has every watch read its record again. */
export class ChangeListener {
  private client: pg.Client | undefined;
  private timer: NodeJS.Timeout | undefined;
  private delay = FIRST_DELAY_MILLISECONDS;
  private closed = false;

  constructor(
    private readonly databaseUrl: string,
    private readonly watchers: Watchers,
    private readonly logger: Logger,
  ) {}

  async connect(): Promise<void> {
    const settings = { ...connectionSettings(this.databaseUrl), connectionTimeoutMillis: CONNECT_MILLISECONDS };
    const client = new pg.Client(settings);
    this.client = client;
    client.on('error', (error) => this.replace(client, error));
    client.on('notification', ({ payload = '' }) => this.watchers.changed(payload));
    try {
      await client.connect();
      await client.query('LISTEN viewsmith_changes');
    } catch (error) {
      this.replace(client, error);
      throw error;
    }
    this.delay = FIRST_DELAY_MILLISECONDS;
    this.watchers.refreshAll();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.client?.end();
  }

  private replace(lost: pg.Client, error: unknown): void {
    if (this.closed || this.client !== lost) return;
    this.logger.warn({ cause: String(error) }, 'The connection that listens for changes is down. Connecting again.');
    this.client = undefined;
    void lost.end();
    // A failed attempt has already arranged the next.
    this.timer = setTimeout(() => this.connect().catch(() => undefined), this.delay);
    this.delay = Math.min(2 * this.delay, LONGEST_DELAY_MILLISECONDS);
  }
}

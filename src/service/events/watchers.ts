import type { Logger } from 'pino';
import { type Receiver, type Revised, Watch } from './watch.js';

interface Subject<State extends Revised> {
  /** The table and the id, as the database announces them. */
  readonly topic: string;
  /** Null once the record is gone. */
  load(): Promise<State | null>;
  isFinal(state: State): boolean;
}

const RETRY_MILLISECONDS = 500;

/** The watches of one record. They share each load, so the database's work does not grow with their number. */
class Feed<State extends Revised> {
  readonly watches = new Set<Receiver<State>>();
  private loading = false;
  private stale = false;

  constructor(
    private readonly subject: Subject<State>,
    private readonly logger: Logger,
  ) {}

  refresh(): void {
    this.stale = true;
    if (!this.loading) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.loading = true;
    try {
      while (this.stale && this.watches.size > 0) await this.deliver();
    } catch (error) {
      this.logger.warn({ topic: this.subject.topic, cause: String(error) }, 'Could not read a watched record.');
      setTimeout(() => this.refresh(), RETRY_MILLISECONDS).unref();
    }
    this.loading = false;
  }

  private async deliver(): Promise<void> {
    this.stale = false;
    // For a watch that joins during the load, the state might already be past. It gets the next one.
    const watches = [...this.watches];
    const state = await this.subject.load();
    for (const watch of watches.filter((watch) => this.watches.has(watch))) {
      if (state) watch.offer(state);
      if (!state || this.subject.isFinal(state)) watch.end();
    }
  }
}

/** Every open watch of this process. */
export class Watchers {
  private readonly feeds = new Map<string, Feed<Revised>>();
  private readonly announcements = new EventTarget();
  private closed = false;

  constructor(private readonly logger: Logger) {}

  /** The number of open watches. */
  get size(): number {
    return [...this.feeds.values()].reduce((sum, feed) => sum + feed.watches.size, 0);
  }

  watch<State extends Revised>(subject: Subject<State>): Watch<State> {
    const watch: Watch<State> = new Watch(
      () => this.add(subject, watch),
      () => this.remove(subject.topic, watch),
    );
    return watch;
  }

  /** For a topic that is no record. An announcement can be missed while the connection is down. */
  listen(topic: string, listener: () => void, until: AbortSignal): void {
    this.announcements.addEventListener(topic, listener);
    until.addEventListener('abort', () => this.announcements.removeEventListener(topic, listener));
  }

  changed(topic: string): void {
    this.announcements.dispatchEvent(new Event(topic));
    this.feeds.get(topic)?.refresh();
  }

  /** For when announcements may have been missed. */
  refreshAll(): void {
    for (const feed of this.feeds.values()) feed.refresh();
  }

  close(): void {
    this.closed = true;
    for (const feed of this.feeds.values()) for (const watch of feed.watches) watch.end();
  }

  private add(subject: Subject<Revised>, watch: Receiver<Revised>): void {
    if (this.closed) {
      watch.end();
      return;
    }
    const feed = this.feeds.get(subject.topic) ?? new Feed(subject, this.logger);
    this.feeds.set(subject.topic, feed);
    feed.watches.add(watch);
    feed.refresh();
  }

  private remove(topic: string, watch: Receiver<Revised>): void {
    const feed = this.feeds.get(topic);
    if (feed?.watches.delete(watch) && feed.watches.size === 0) this.feeds.delete(topic);
  }
}

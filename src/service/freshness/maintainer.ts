import type { JobSubject } from '../jobs/queue.js';
import type { Service } from '../service.js';
import { versionToCompact } from '../versions/retention.js';
import { storedSnapshot } from '../versions/snapshots.js';
import { CatchUp, viewSetsBehind } from './catch-up.js';
import { CHANGE_LOG_TOPIC, trimLog } from './change-log.js';
import { requestDueRefreshes } from './schedule.js';

const VIEW_SETS_AT_ONCE = 3;

/**
 * The part of a worker that keeps view sets fresh. It needs no jobs, which would add their delay and could wait behind
 * builds: the change log says durably what is left to do, and any worker's next sweep finds it.
 */
export class Maintainer {
  private readonly catchUp: CatchUp;
  /** Ids of view sets, first come first. */
  private readonly waiting = new Set<string>();
  private readonly running = new Set<string>();
  private readonly tasks = new Set<Promise<void>>();
  private isLooking = false;
  private mustLookAgain = false;

  constructor(
    private readonly service: Service,
    private readonly stopping: AbortSignal,
  ) {
    this.catchUp = new CatchUp(service, stopping);
    service.watchers.listen(CHANGE_LOG_TOPIC, () => this.wake(), stopping);
  }

  /** Call it regularly. */
  async sweep(): Promise<void> {
    this.wake();
    await requestDueRefreshes(this.service.pool);
    await trimLog(this.service.pool);
  }

  /** Resolves, after the signal has aborted, when nothing runs any more. */
  async drain(): Promise<void> {
    await Promise.all(this.tasks);
  }

  /** Looks for view sets that are behind. */
  private wake(): void {
    this.mustLookAgain = true;
    if (this.isLooking) return;
    this.isLooking = true;
    this.inBackground(async () => {
      try {
        while (this.mustLookAgain && !this.stopping.aborted) {
          this.mustLookAgain = false;
          for (const id of await viewSetsBehind(this.service.pool)) this.waiting.add(id);
          this.startWaiting();
        }
      } finally {
        this.isLooking = false;
      }
    });
  }

  private startWaiting(): void {
    for (const id of this.waiting) {
      if (this.running.size >= VIEW_SETS_AT_ONCE) return;
      if (this.running.has(id)) continue;
      this.waiting.delete(id);
      this.running.add(id);
      this.inBackground(() => this.maintain(id));
    }
  }

  private async maintain(id: string): Promise<void> {
    const moved = await this.catchUp.step(id).finally(() => {
      this.running.delete(id);
      this.startWaiting();
    });
    if (!moved) return;
    // Other workers leave the changes that came in the meantime to this one.
    this.wake();
    await this.compact(moved);
  }

  private async compact({ teamId, id }: JobSubject): Promise<void> {
    await this.service.making.share(`compaction of ${id}`, async () => {
      const version = await versionToCompact(this.service.pool, id);
      if (version) await storedSnapshot(this.service, { teamId, viewSetId: id, version });
    });
  }

  private inBackground(work: () => Promise<void>): void {
    if (this.stopping.aborted) return;
    const task = work()
      .catch((error) => {
        if (!this.stopping.aborted)
          this.service.logger.warn({ cause: String(error) }, 'Could not maintain a view set.');
      })
      .finally(() => this.tasks.delete(task));
    this.tasks.add(task);
  }
}

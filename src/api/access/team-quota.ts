import { type Limits, limitExceeded } from '../../service/limits.js';

/** How many long-lived things of one kind each team holds open in this process. */
export class TeamQuota {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly limits: Limits,
    private readonly things: string,
  ) {}

  /** Throws an `InputError` if the team has no place left. */
  hold(teamId: string, until: AbortSignal): void {
    const count = this.counts.get(teamId) ?? 0;
    if (count >= this.limits.teamSubscriptions) {
      throw limitExceeded(this.limits, 'teamSubscriptions', `The team has ${count} open ${this.things}`);
    }
    if (until.aborted) return;
    this.counts.set(teamId, count + 1);
    until.addEventListener('abort', () => this.counts.set(teamId, (this.counts.get(teamId) ?? 1) - 1));
  }
}

import pLimit, { type LimitFunction } from 'p-limit';

/** Gives each team a few places at something that all teams share. The rest of its work waits, and holds nothing. */
export class TeamTurns {
  private readonly queues = new Map<string, { readonly limit: LimitFunction; size: number }>();

  constructor(private readonly places: number) {}

  /** The team's work that is under way or waiting. */
  sizeOf(teamId: string): number {
    return this.queues.get(teamId)?.size ?? 0;
  }

  async run<Result>(teamId: string, work: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(teamId) ?? { limit: pLimit(this.places), size: 0 };
    this.queues.set(teamId, queue);
    queue.size++;
    try {
      return await queue.limit(work);
    } finally {
      if (--queue.size === 0) this.queues.delete(teamId);
    }
  }
}

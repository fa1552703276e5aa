import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { type Limits, limitExceeded } from '../../service/limits.js';
import { Denial } from './denial.js';

/** The rate is an average over this long, so that app servers which start together get through. */
const WINDOW_SECONDS = 5;

/** Counts the requests to this process. */
export class RequestRate {
  private readonly limiter: RateLimiterMemory;

  constructor(private readonly limits: Limits) {
    this.limiter = new RateLimiterMemory({
      points: limits.requestsPerSecond * WINDOW_SECONDS,
      duration: WINDOW_SECONDS,
    });
  }

  /** Throws a `Denial` past the limit. */
  async count(sender: 'team' | 'address', key: string): Promise<void> {
    try {
      await this.limiter.consume(`${sender} ${key}`);
    } catch (state) {
      if (!(state instanceof RateLimiterRes)) throw state;
      const excess = `This ${sender} has sent too many requests a second`;
      const { message } = limitExceeded(this.limits, 'requestsPerSecond', excess);
      throw new Denial('RATE_LIMITED', message, { 'retry-after': `${Math.ceil(state.msBeforeNext / 1000) || 1}` });
    }
  }
}

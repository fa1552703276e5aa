import { validTokenIds } from '../../service/access/tokens.js';
import type { Service } from '../../service/service.js';
import type { Caller } from './caller.js';

/** An announcement is lost while the listening connection is down, so the tokens in use are also read this often. */
const CHECK_MILLISECONDS = 5_000;

interface Holder {
  readonly tokenId: string;
  readonly end: () => void;
}

/** Ends what outlasts the check of its token: subscriptions, sockets and uploads. */
export class Revocations {
  private readonly holders = new Set<Holder>();

  constructor(
    private readonly service: Service,
    until: AbortSignal,
  ) {
    const check = (): void => void this.check();
    service.watchers.listen('tokens', check, until);
    const timer = setInterval(check, CHECK_MILLISECONDS).unref();
    until.addEventListener('abort', () => clearInterval(timer));
  }

  watch({ token }: Caller, end: () => void, until: AbortSignal): void {
    if (!token || until.aborted) return;
    const holder = { tokenId: token.id, end };
    this.holders.add(holder);
    until.addEventListener('abort', () => this.holders.delete(holder));
  }

  private async check(): Promise<void> {
    const holders = [...this.holders];
    if (holders.length === 0) return;
    try {
      const valid = await validTokenIds(this.service, [...new Set(holders.map(({ tokenId }) => tokenId))]);
      for (const holder of holders) if (!valid.has(holder.tokenId) && this.holders.delete(holder)) holder.end();
    } catch (error) {
      this.service.logger.warn({ cause: String(error) }, 'Could not look for revoked tokens.');
    }
  }
}

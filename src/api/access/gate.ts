import type { IncomingMessage } from 'node:http';
import type { Service } from '../../service/service.js';
import type { Context } from '../context.js';
import { type Caller, identify } from './caller.js';
import { Denial } from './denial.js';
import { Drain } from './drain.js';
import { foreignCause } from './provenance.js';
import { RequestRate } from './request-rate.js';
import { Revocations } from './revocations.js';

/** The checks that HTTP and WebSocket share, with their state. Each throws a `Denial`. */
export class Gate {
  readonly drain = new Drain();
  readonly revocations: Revocations;
  private readonly rate: RequestRate;

  constructor(readonly service: Service) {
    this.revocations = new Revocations(service, this.drain.ended);
    this.rate = new RequestRate(service.settings.limits);
  }

  checkProvenance({ headers }: IncomingMessage): void {
    const cause = foreignCause(headers, this.service.settings);
    if (cause) throw new Denial('FORBIDDEN', cause);
  }

  countAnonymous({ socket }: IncomingMessage): Promise<void> {
    return this.rate.count('address', socket.remoteAddress ?? '');
  }

  /** A valid token never counts against its address, which it may share with anyone behind a proxy. */
  async admit(request: IncomingMessage, secret: string | undefined): Promise<Caller> {
    const caller = await identify(this.service, secret);
    if (caller instanceof Denial) {
      await this.countAnonymous(request);
      throw caller;
    }
    await this.rate.count('team', caller.teamId);
    return caller;
  }

  contextOf(request: IncomingMessage, own: Pick<Context, 'caller' | 'logger' | 'transport' | 'closed'>): Context {
    const { service } = this;
    const origin = service.settings.publicUrl ?? `http://${request.headers.host}`;
    return { ...own, service, origin, teamId: own.caller.teamId };
  }
}

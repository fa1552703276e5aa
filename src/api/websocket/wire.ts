import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { type Limits, limitExceeded } from '../../service/limits.js';

const HEARTBEAT_MILLISECONDS = 30_000;
const GOODBYE_MILLISECONDS = 1_000;

/** What a peer may send before its token has been accepted. */
const MAX_UNTRUSTED_BYTES = 65_536;

/** RFC 6455, 5.5 and 7.4.1. */
const MAX_REASON_BYTES = 123;
const POLICY_VIOLATION = 1008;
const TOO_BIG = 1009;

/** A WebSocket that no peer can make hold memory without bound, or stay open after it has gone. */
export class Wire {
  private readonly closing = new AbortController();
  /** Aborted as soon as either side starts to close. */
  readonly closed = this.closing.signal;
  readonly gone: Promise<unknown>;
  private untrustedBytes = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly stream: Socket,
    private readonly limits: Limits,
  ) {
    let isAlive = true;
    const heartbeat = setInterval(() => {
      if (isAlive) socket.ping();
      else socket.terminate();
      isAlive = false;
    }, HEARTBEAT_MILLISECONDS);
    this.closed.addEventListener('abort', () => clearInterval(heartbeat));
    this.gone = new Promise((resolve) => socket.once('close', resolve));
    socket.on('close', () => this.closing.abort());
    // A fault in what the peer sent, which `ws` has answered with its close code.
    socket.on('error', () => this.close(TOO_BIG, ''));
    socket.on('ping', () => this.checkBacklog());
    socket.on('pong', () => {
      isAlive = true;
    });
    stream.on('data', this.countUntrusted);
  }

  trust(): void {
    this.stream.off('data', this.countUntrusted);
  }

  onMessage(receive: (text: string) => void): void {
    this.socket.on('message', (data) => this.closed.aborted || receive(String(data)));
  }

  /** Resolves when the text has left, so that a slow subscriber skips states. */
  send(text: string): Promise<void> {
    this.checkBacklog();
    if (this.closed.aborted) return Promise.resolve();
    return new Promise((resolve) => this.socket.send(text, () => resolve()));
  }

  close(code: number | undefined, reason = ''): void {
    if (this.closed.aborted) return;
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_REASON_BYTES));
    this.closing.abort();
    const deadline = setTimeout(() => this.socket.terminate(), GOODBYE_MILLISECONDS);
    void this.gone.then(() => clearTimeout(deadline));
  }

  private checkBacklog(): void {
    const bytes = this.socket.bufferedAmount;
    if (bytes <= this.limits.bodyBytes) return;
    this.close(POLICY_VIOLATION, limitExceeded(this.limits, 'bodyBytes', `${bytes} bytes wait to be read`).message);
  }

  private readonly countUntrusted = ({ length }: Buffer): void => {
    this.untrustedBytes += length;
    if (this.untrustedBytes <= MAX_UNTRUSTED_BYTES) return;
    this.close(TOO_BIG, `At most ${MAX_UNTRUSTED_BYTES} bytes may come before connection_ack.`);
    this.socket.pause();
  };
}

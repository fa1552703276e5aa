const STATUS_OF = { UNAUTHENTICATED: 401, FORBIDDEN: 403, RATE_LIMITED: 429, UNAVAILABLE: 503 } as const;

/** A request is turned away for who sent it or when, whatever it holds. */
export class Denial extends Error {
  override readonly name = 'Denial';
  readonly status: number;

  constructor(
    readonly code: keyof typeof STATUS_OF,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
    this.status = STATUS_OF[code];
  }
}

export function stopping(): Denial {
  return new Denial('UNAVAILABLE', 'The service is stopping. Try again.', { 'retry-after': '1', connection: 'close' });
}

export function revoked(): Denial {
  return new Denial('UNAUTHENTICATED', 'The token has been revoked.');
}

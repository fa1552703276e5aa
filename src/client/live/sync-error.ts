import { causeOf } from '../cause.js';

export type SyncErrorCode =
  | 'UNREACHABLE'
  | 'UNAUTHORIZED'
  | 'NOT_FOUND'
  | 'BUILD_FAILED'
  | 'BAD_REPLY'
  | 'BAD_DOWNLOAD'
  | 'TIMEOUT'
  | 'COPY_FAILED'
  | 'LISTENER_FAILED';

/** A fault in fetching or following a view set. The version that is held, if any, still answers. */
export class SyncError extends Error {
  override readonly name = 'SyncError';
  /** How long the service has asked to be left alone, if it has. */
  readonly retryAfterSeconds: number | undefined;

  constructor(
    readonly code: SyncErrorCode,
    message: string,
    options?: ErrorOptions & { readonly retryAfterSeconds?: number },
  ) {
    super(message, options);
    this.retryAfterSeconds = options?.retryAfterSeconds;
  }
}

export function failure(code: SyncErrorCode, what: string, cause: unknown): SyncError {
  return new SyncError(code, `${what}: ${causeOf(cause)}`, { cause });
}

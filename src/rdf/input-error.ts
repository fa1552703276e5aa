export const INPUT_ERROR_CODES = [
  'SYNTAX',
  'UNSUPPORTED',
  'INVALID_VALUE',
  'NOT_FOUND',
  'CONFLICT',
  'LIMIT_EXCEEDED',
] as const;

export type InputErrorCode = (typeof INPUT_ERROR_CODES)[number];

/** Lines and columns count from 1. */
export interface Place {
  readonly line?: number;
  readonly column?: number;
}

/** A mistake in what a user gave. The message holds the cause alone; whoever knows the file adds it, and the place. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly code: InputErrorCode,
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }
}

import { InputError, type InputErrorCode } from '../rdf/input-error.js';

export const EXIT_FAILED = 1;
export const EXIT_BAD_INPUT = 2;

/** A mistake as a reader or the API reports it. */
export interface Mistake {
  readonly message: string;
  readonly line?: number | null;
  readonly column?: number | null;
}

/** `file:line:column: cause`, the form that editors can jump to. */
export function locate(origin: string | undefined, { message, line, column }: Mistake): string {
  if (origin === undefined) return message;
  return `${[origin, ...(line ? [line, column] : [])].filter(Boolean).join(':')}: ${message}`;
}

export function mistakeIn(origin: string, code: InputErrorCode, message: string): InputError {
  return new InputError(code, locate(origin, { message }));
}

/** Adds the file's name and the place to a reader's error. */
export async function naming<Result>(path: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, locate(path, { message: error.message, ...error.place }));
  }
}

import { InputError } from '../../rdf/input-error.js';

/** An `InputError` travels as data, since an error loses its class between threads. */
export type Outcome<Result> = { readonly result: Result } | Pick<InputError, 'code' | 'message' | 'place'>;

export async function outcomeOf<Result>(work: () => Result | Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message, place: error.place };
  }
}

/** Throws the thread's `InputError` again. */
export function resultOf<Result>(outcome: Outcome<Result>): Result {
  if ('result' in outcome) return outcome.result;
  throw new InputError(outcome.code, outcome.message, outcome.place);
}

/** A cause, for people, with its place as far as that is known. */
export interface Problem {
  readonly message: string;
  /** The file, query or field. */
  readonly origin?: string;
  readonly line?: number | null;
  readonly column?: number | null;
}

export class Refusal extends Error {
  constructor(
    readonly problems: readonly Problem[],
    readonly status?: number,
  ) {
    super(problems[0].message);
  }
}

export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof Refusal) return error.problems;
  if (!(error instanceof Error)) return [];
  // An `InputError` has a place.
  return [{ message: error.message, ...(error as { place?: object }).place }];
}

export function placeOf({ origin, line, column }: Problem): string {
  const place = [origin, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
  return origin ? place : place.replace('line', 'Line');
}

/** Puts a file's name on whatever goes wrong in `work`. */
export async function naming<Result>(origin: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new Refusal(problemsOf(error).map((problem) => ({ ...problem, origin })));
  }
}

export interface Payload {
  readonly userErrors: readonly (Problem & { readonly path: readonly string[] })[];
}

/** What a mutation made. Throws its mistakes, each under the name that `originOf` gives its path. */
export function accepted<Given extends Payload, Field extends keyof Given>(
  payload: Given,
  field: Field,
  originOf: (path: readonly string[]) => string | undefined = () => undefined,
): NonNullable<Given[Field]> {
  const problems = payload.userErrors.map((error) => ({ ...error, origin: originOf(error.path) }));
  if (problems.length > 0) throw new Refusal(problems);
  return payload[field] as NonNullable<Given[Field]>;
}

import { InputError } from '../../rdf/input-error.js';

/** What a failed request says about the next one. */
export type Failure =
  /** No other query would fare better. */
  | 'fatal'
  /** The answer was lost or garbled, and the same query may well succeed. */
  | 'broken'
  /** The server turned this query down or gave up on it. A lighter one may succeed. */
  | 'refused'
  /** Time ran out, and either the query is too heavy or the server is gone. */
  | 'unanswered';

/** Its message names the endpoint and the cause, and holds no secret. */
export class EndpointError extends InputError {
  constructor(
    readonly failure: Failure,
    message: string,
  ) {
    super('INVALID_VALUE', message);
  }
}

export function failedAs(error: unknown, ...failures: Failure[]): error is EndpointError {
  return error instanceof EndpointError && failures.includes(error.failure);
}

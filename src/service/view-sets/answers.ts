import { parametersByName } from '../../engine/parameters.js';
import type { Answer } from '../../engine/results/answer.js';
import type { AnswerOptions } from '../../engine/view-set.js';
import { InputError } from '../../rdf/input-error.js';
import type { Service } from '../service.js';
import { readChain } from '../versions/chain.js';
import type { ViewSetRecord } from './view-sets.js';

interface ParameterInput {
  readonly name: string;
  readonly value?: string | null;
  readonly values?: readonly string[] | null;
}

function valueIn({ name, value, values }: ParameterInput): { name: string; value: string | readonly string[] } {
  const given = value ?? values;
  if (given != null && (value == null || values == null)) return { name, value: given };
  throw new InputError('INVALID_VALUE', `The parameter ${JSON.stringify(name)} needs either a value or values.`);
}

interface AnswerRequest extends Pick<AnswerOptions, 'maxRows'> {
  readonly query: string;
  readonly parameters?: readonly ParameterInput[] | null;
  readonly timeLimitSeconds?: number | null;
}

export const MAX_ANSWER_SECONDS = 30;

/** Answers from the version that the record names. Throws `InputError`. */
export async function answerQuery(
  service: Service,
  teamId: string,
  { id, name, current }: ViewSetRecord,
  { query, parameters, maxRows, timeLimitSeconds }: AnswerRequest,
  left?: AbortSignal,
): Promise<Answer> {
  const seconds = timeLimitSeconds ?? MAX_ANSWER_SECONDS;
  if (!(seconds > 0 && seconds <= MAX_ANSWER_SECONDS)) {
    const message = `The time limit must be above 0 and at most ${MAX_ANSWER_SECONDS} s, not ${seconds}.`;
    throw new InputError('INVALID_VALUE', message);
  }
  const values = parametersByName(parameters?.map(valueIn) ?? []);
  const chain = current && (await readChain(service, { teamId, viewSetId: id, version: current.version }));
  if (!chain) throw new InputError('CONFLICT', `The view set ${JSON.stringify(name)} has no version to answer from.`);
  return service.threads.answer(teamId, { chain, query, parameters: values, maxRows }, seconds, left);
}

import { InputError } from '../../rdf/input-error.js';
import { perform, type Task, type TaskName } from './input-tasks.js';

/** An `InputError` travels as data, since an error loses its class between threads. */
export type Outcome<Result> = { readonly result: Result } | Pick<InputError, 'code' | 'message' | 'place'>;

export default async function run(task: Task<TaskName>): Promise<Outcome<unknown>> {
  try {
    return { result: await perform(task) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message, place: error.place };
  }
}

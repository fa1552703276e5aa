import { perform, type Task, type TaskName } from './input-tasks.js';
import { type Outcome, outcomeOf } from './outcome.js';

export default function run(task: Task<TaskName>): Promise<Outcome<unknown>> {
  return outcomeOf(() => perform(task));
}

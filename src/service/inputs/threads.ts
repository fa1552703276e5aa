import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { InputError } from '../../rdf/input-error.js';
import { perform, type Task, type TaskName, type TaskResult } from './tasks.js';
import type { Outcome } from './thread-entry.js';

const THREADS = 4;
const HEAP_MEBIBYTES = 2048;
const IDLE_MILLISECONDS = 60_000;
const TASK_SECONDS = 60;
/** A text of up to this length is parsed in milliseconds, far sooner than a thread starts. */
const SHORT_CHARACTERS = 5_000;

/** Whose input it is, and until when the result is wanted. */
export interface Sender {
  readonly teamId: string;
  readonly signal: AbortSignal;
}

/** The process's own. Idle threads do not keep it alive. */
let pool: Piscina | undefined;
/** By team: when its last task will have ended. */
const turns = new Map<string, Promise<unknown>>();

function startPool(): Piscina {
  // A thread cannot load TypeScript, so this names the compiled file even when the caller runs from source.
  const compiled = dirname(createRequire(import.meta.url).resolve('#answer-thread'));
  const started = new Piscina({
    filename: join(compiled, 'inputs', 'thread-entry.js'),
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES },
  });
  // Only a thread without a task fails this way, and the next task gets a new one.
  return started.on('error', () => undefined);
}

async function run<Name extends TaskName>(task: Task<Name>, signal: AbortSignal): Promise<TaskResult<Name>> {
  signal.throwIfAborted();
  pool ??= startPool();
  const timeout = AbortSignal.timeout(TASK_SECONDS * 1000);
  const outcome: Outcome<TaskResult<Name>> = await pool
    .run(task, { signal: AbortSignal.any([signal, timeout]) })
    .catch((error) => {
      signal.throwIfAborted();
      if (!timeout.aborted && error?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      const limit = timeout.aborted ? `${TASK_SECONDS} s` : `${HEAP_MEBIBYTES} MiB`;
      throw new InputError('LIMIT_EXCEEDED', `Working through this input needed more than the limit of ${limit}.`);
    });
  if ('result' in outcome) return outcome.result;
  throw new InputError(outcome.code, outcome.message, outcome.place);
}

/** Runs a task beside the thread that serves requests. A team's tasks take turns, and so leave threads to the others. */
export function onThread<Name extends TaskName>(
  { teamId, signal }: Sender,
  ...task: Task<Name>
): Promise<TaskResult<Name>> {
  const result = Promise.resolve(turns.get(teamId)).then(() => run<Name>(task, signal));
  const turn: Promise<unknown> = Promise.allSettled([result]).then(
    () => turns.get(teamId) === turn && turns.delete(teamId),
  );
  turns.set(teamId, turn);
  return result;
}

/** For a task whose time follows from the characters that it reads. A short one runs here, once others have had a turn. */
export async function readText<Name extends TaskName>(
  sender: Sender,
  characters: number,
  ...task: Task<Name>
): Promise<TaskResult<Name>> {
  if (characters > SHORT_CHARACTERS) return onThread<Name>(sender, ...task);
  await setImmediate();
  sender.signal.throwIfAborted();
  return perform<Name>(task);
}

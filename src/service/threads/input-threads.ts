import { setImmediate } from 'node:timers/promises';
import type { Transferable } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { InputError } from '../../rdf/input-error.js';
import { TeamTurns } from '../sharing/team-turns.js';
import { perform, type Task, type TaskName, type TaskResult } from './input-tasks.js';
import { type Outcome, resultOf } from './outcome.js';
import { isOutOfMemory, threadPool } from './pool.js';

const HEAP_MEBIBYTES = 2048;
const IDLE_MILLISECONDS = 60_000;
/** A text of up to this length is parsed in milliseconds, far sooner than a thread starts. */
const SHORT_CHARACTERS = 5_000;

/** Whose input it is, and until when the result is wanted. */
export interface Sender {
  readonly teamId: string;
  readonly signal: AbortSignal;
}

/** Runs tasks beside the thread that serves requests. Idle threads do not keep the process alive. */
export class InputThreads {
  private pool: Piscina | undefined;
  private readonly turns = new TeamTurns(1);

  constructor(
    private readonly maxThreads: number,
    private readonly maxSeconds?: number,
  ) {}

  /** A team's tasks take turns, and so leave threads to the others. Throws `InputError`. */
  run<Name extends TaskName>(
    { teamId, signal }: Sender,
    task: Task<Name>,
    moved: Transferable[] = [],
  ): Promise<TaskResult<Name>> {
    return this.turns.run(teamId, () => this.runNow<Name>(task, moved, signal));
  }

  private async runNow<Name extends TaskName>(
    task: Task<Name>,
    moved: Transferable[],
    wanted: AbortSignal,
  ): Promise<TaskResult<Name>> {
    wanted.throwIfAborted();
    this.pool ??= this.start();
    const timeout = this.maxSeconds ? AbortSignal.timeout(this.maxSeconds * 1000) : undefined;
    const signal = timeout ? AbortSignal.any([wanted, timeout]) : wanted;
    const outcome: Outcome<TaskResult<Name>> = await this.pool
      .run(task, { signal, transferList: moved as never })
      .catch((error) => {
        wanted.throwIfAborted();
        if (!timeout?.aborted && !isOutOfMemory(error)) throw error;
        const limit = timeout?.aborted ? `${this.maxSeconds} s` : `${HEAP_MEBIBYTES} MiB`;
        throw new InputError('LIMIT_EXCEEDED', `Working through this input needed more than the limit of ${limit}.`);
      });
    return resultOf(outcome);
  }

  private start(): Piscina {
    const pool = threadPool('service/threads/input-entry.js', HEAP_MEBIBYTES, {
      minThreads: 0,
      maxThreads: this.maxThreads,
      idleTimeout: IDLE_MILLISECONDS,
      // An idle thread must go on turning its event loop, to let go of the streams that it was given.
      atomics: 'disabled',
    });
    // Only a thread without a task fails this way, and the next task gets a new one.
    return pool.on('error', () => undefined);
  }
}

const threads = new InputThreads(4, 60);

export function onThread<Name extends TaskName>(sender: Sender, ...task: Task<Name>): Promise<TaskResult<Name>> {
  return threads.run<Name>(sender, task);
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

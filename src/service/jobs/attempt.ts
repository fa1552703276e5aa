import type { Task } from 'graphile-worker';
import type { Logger } from 'pino';
import { InputError } from '../../rdf/input-error.js';
import { isLostConnection } from '../database/pool.js';
import type { JobOutcome } from '../monitoring/metrics.js';
import type { Service } from '../service.js';
import type { JobSubject } from './queue.js';

/** One worker's turn at a job. Its writes have no effect once a later attempt has begun. */
export interface Attempt {
  run(stopping: AbortSignal): Promise<void>;
  /** Leaves the work to the next worker. */
  handBack(): Promise<void>;
  fail(message: string): Promise<void>;
}

/** Begins an attempt, or gives null if there is nothing left to do. */
type Claim = (service: Service, subject: JobSubject) => Promise<Attempt | null>;

/** A job that kills its worker must not go on to kill them all. */
const MAX_INTERRUPTIONS = 5;

/** Runs the attempt, and records how it ended. It throws where the queue should run the job again. */
async function conclude(attempt: Attempt, stopping: AbortSignal, logger: Logger): Promise<JobOutcome> {
  try {
    await attempt.run(stopping);
    return 'ended';
  } catch (error) {
    if (stopping.aborted) {
      await attempt.handBack();
      return 'handed_back';
    }
    if (isLostConnection(error)) throw error;
    if (error instanceof InputError) {
      logger.info({ cause: error.message }, 'A job was refused.');
      await attempt.fail(error.message.replaceAll('\0', '\\u0000'));
      return 'refused';
    }
    logger.error({ err: error }, 'A job has failed.');
    await attempt.fail(`An internal error occurred. The service's log has the cause.`);
    return 'failed';
  }
}

async function giveUp(attempt: Attempt, logger: Logger): Promise<JobOutcome> {
  logger.error('A job was given up.');
  await attempt.fail(`Its worker died or lost the database ${MAX_INTERRUPTIONS} times. The service's log has more.`);
  return 'failed';
}

/** What searches and builds have in common. */
export function taskOf(service: Service, claim: Claim, stopping: AbortSignal): Task {
  return async (payload, { job }) => {
    const subject = payload as JobSubject;
    const logger = service.logger.child({ job: job.task_identifier, ...subject });
    const attempt = await claim(service, subject);
    if (!attempt) return;
    logger.info('A job has begun.');
    const start = performance.now();
    let outcome: JobOutcome = 'interrupted';
    try {
      outcome = await (job.attempts > MAX_INTERRUPTIONS
        ? giveUp(attempt, logger)
        : conclude(attempt, stopping, logger));
    } finally {
      const seconds = (performance.now() - start) / 1000;
      service.metrics.recordJob(job.task_identifier, outcome, seconds);
      logger.info({ outcome, seconds }, 'A job has ended.');
    }
  };
}

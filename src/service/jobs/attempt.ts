import type { Task } from 'graphile-worker';
import { InputError } from '../../rdf/input-error.js';
import { isLostConnection } from '../database/pool.js';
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
export type Claim = (service: Service, subject: JobSubject) => Promise<Attempt | null>;

/** A job that kills its worker must not go on to kill them all. */
const MAX_INTERRUPTIONS = 5;

/** What searches and builds have in common: how each way of ending is recorded. */
export function taskOf(service: Service, claim: Claim, stopping: AbortSignal): Task {
  return async (payload, { job }) => {
    const subject = payload as JobSubject;
    const logger = service.logger.child({ job: job.task_identifier, ...subject });
    const attempt = await claim(service, subject);
    if (!attempt) return;
    if (job.attempts > MAX_INTERRUPTIONS) {
      logger.error('A job was given up.');
      await attempt.fail(
        `Its worker died or lost the database ${MAX_INTERRUPTIONS} times. The service's log has more.`,
      );
      return;
    }
    try {
      logger.info('A job has begun.');
      await attempt.run(stopping);
      logger.info('A job has ended.');
    } catch (error) {
      if (stopping.aborted) {
        await attempt.handBack();
      } else if (isLostConnection(error)) {
        // The queue runs the job again.
        throw error;
      } else if (error instanceof InputError) {
        logger.info({ cause: error.message }, 'A job was refused.');
        await attempt.fail(error.message.replaceAll('\0', '\\u0000'));
      } else {
        logger.error({ err: error }, 'A job has failed.');
        await attempt.fail(`An internal error occurred. The service's log has the cause.`);
      }
    }
  };
}

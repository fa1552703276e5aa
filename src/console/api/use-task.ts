import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { forgetOtherPages } from './cache.js';
import { type Problem, problemsOf } from './problems.js';

export interface Task {
  /** Aborted when the user stops the work or leaves the page. */
  readonly signal: AbortSignal;
  report(status: string): void;
}

export interface TaskState<Result = unknown> {
  readonly isRunning: boolean;
  readonly status: string;
  readonly problems: readonly Problem[];
  readonly result: Result | undefined;
  start(): void;
  stop(): void;
}

/** Work that the user sets off. */
export function useTask<Result>(work: (task: Task) => Promise<Result>): TaskState<Result> {
  const [status, report] = useState('');
  const control = useRef<AbortController>(undefined);
  const { isPending, error, data, mutate } = useMutation({
    mutationFn: () => {
      control.current = new AbortController();
      report('');
      return work({ signal: control.current.signal, report }).finally(forgetOtherPages);
    },
  });
  useEffect(() => () => control.current?.abort(), []);
  return {
    isRunning: isPending,
    status,
    problems: control.current?.signal.aborted ? [] : problemsOf(error),
    result: data,
    start: () => {
      if (!isPending) mutate();
    },
    stop: () => control.current?.abort(),
  };
}

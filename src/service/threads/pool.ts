import { Piscina } from 'piscina';

type PoolOptions = NonNullable<ConstructorParameters<typeof Piscina>[0]>;

/** A thread cannot load TypeScript, so it runs the compiled file even when the caller runs from source. */
const COMPILED = new URL('../../../dist/', import.meta.url);

/** Threads that run `entry`, a path within dist/. The caller must listen for the pool's errors. */
export function threadPool<Task, Result>(
  entry: string,
  heapMebibytes: number,
  options: PoolOptions,
): Piscina<Task, Result> {
  return new Piscina({
    filename: new URL(entry, COMPILED).href,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: heapMebibytes },
    ...options,
  });
}

export function isOutOfMemory(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
}

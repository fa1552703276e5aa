import { resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

/** What every benchmark takes. `seconds` and `queries` turn a full run's amounts into this run's. */
export function readOptions(name, sections, defaultSeed = 1) {
  const { scale, size, only, ...options } = program
    .name(`npm run bench:${name} --`)
    .option('--out <folder>', 'where tables, plots and raw results go', `benchmark-results/${name}`)
    .option('--scale <factor>', 'multiplies every time limit', positive, 1)
    .option('--size <factor>', 'multiplies the queries of large workloads (default: --scale, up to 1)', positive)
    .option('--jobs <count>', 'searches at a time', positive, 2)
    .option('--seed <number>', 'of the generated workloads', positive, defaultSeed)
    .addOption(new Option('--only <section...>', 'the sections to run').choices(sections).default(sections, 'all'))
    .parse()
    .opts();
  return {
    ...options,
    out: resolve(options.out),
    wants: (section) => only.includes(section),
    seconds: (full) => Number((full * scale).toPrecision(3)),
    queries: (full) => Math.max(5, Math.round(full * (size ?? Math.min(1, scale)))),
  };
}

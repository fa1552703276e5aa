import { howMany, median, reduction, table, times } from '../harness/report.js';
import { COMPETITORS } from './competitors.js';

function reductions(results) {
  const values = results.map(({ runs }) => runs.DFS.reduction);
  const [least, middle, most] = [Math.min(...values), median(values), Math.max(...values)].map(reduction);
  return `${least} to ${most}, median ${middle}; ${howMany(values, (value) => value >= 0.98)} reach 0.98`;
}

function exhaustion({ results }) {
  const outOfMemory = (size, strategies) =>
    howMany(
      results.filter(({ atoms }) => atoms === size).flatMap(({ runs }) => strategies.map((name) => runs[name])),
      ({ stopReason }) => stopReason === 'MEMORY_LIMIT',
    );
  return (
    `${outOfMemory(10, COMPETITORS)} runs at 10 atoms, and ${outOfMemory(5, COMPETITORS)} at 5; ` +
    `DFS and GSTR in ${outOfMemory(10, ['DFS', 'GSTR'])} at 10`
  );
}

const advantages = (results) => results.map(({ name, ratio }) => `${times(ratio)} on ${name}`).join(', ');

const speedUps = (results) =>
  results
    .flatMap(({ dataset, methods }) =>
      methods
        .filter(({ name }) => name.endsWith('views'))
        .map(({ name, speedUp }) => `${times(speedUp)} (${dataset}, ${name.toLowerCase()})`),
    )
    .join(', ');

const CLAIMS = [
  ['DFS often reduces the cost of large workloads by about 0.99', 'figure6', reductions],
  ['Post-reformulation is 2.7 times cheaper than pre-reformulation on Q1, and 22 times on Q2', 'figure7', advantages],
  ['The competitors run out of memory at 10 atoms', 'figure4', exhaustion],
  ['Views answer over ten times faster than the triple table', 'figure8', speedUps],
];

/** From the raw results in the folder, so that sections can be run one at a time. */
export function claims({ report }) {
  const rows = CLAIMS.map(([claim, section, summarize]) => {
    const raw = report.read(section);
    return { 'The paper': claim, 'Measured here': raw ? summarize(raw) : `${section} has not been run` };
  });
  return report.section('claims', { title: "The paper's claims", paragraphs: [table(rows)] });
}

// Times the engine's operators, and prints the constants of the CALIBRATED model beside those in use.
import { WORK } from '../../dist/cost/calibrated/model.js';
import { Budget } from '../../dist/engine/budget.js';
import { planJoins } from '../../dist/engine/planning/join-order.js';
import { Read } from '../../dist/engine/planning/read.js';
import { Table } from '../../dist/engine/storage/table.js';
import { MACHINE, number, table } from './harness/report.js';

const VIEW_ROWS = 100_000;
const KEYS = 20_000;
const DRIVING_ROWS = 5_000;
const PASSES = 301;
const PASS_MILLISECONDS = 1;
/** Prime to the number of keys, so that neighbouring rows look up keys that lie far apart. */
const STRIDE = 7_919;

/** A view with counts, from a function for each column. */
function view(size, ...columns) {
  const ids = columns.map((idOf) => Int32Array.from({ length: size }, (_, row) => idOf(row)));
  return new Table({ size, columns: ids, weights: new Float64Array(size).fill(2) });
}

/** The plan that the engine makes for reads of `[view, ...slots]`. A constant is the term with id 0. */
function plan(...reads) {
  const cellOf = (slot) => (slot.startsWith('?') ? undefined : () => 0);
  const variables = new Set(reads.flatMap(([, ...slots]) => slots.filter((slot) => !cellOf(slot))));
  return planJoins(
    reads.map(([rows, ...slots]) => new Read(rows, slots, cellOf)),
    { variables, weighted: true },
  );
}

const same = (row) => row;
const driver = view(DRIVING_ROWS, (row) => (row * STRIDE) % KEYS, same);
const probed = (fanOut) => view(KEYS * fanOut, (row) => Math.floor(row / fanOut), same);
const selection = (rows, size) => plan([view(size, (row) => row % (size / rows), same, same), '<c>', '?x', '?y']);
const join = (fanOut) => plan([driver, '?x', '?y'], [probed(fanOut), '?x', '?z']);
const oneRowStar = (arms) => plan(...Array.from({ length: arms }, (_, arm) => [view(1, same, same), '?x', `?y${arm}`]));

const plans = {
  joinToOne: join(1),
  joinToFive: join(5),
  selectOne: selection(1, VIEW_ROWS),
  selectMany: selection(DRIVING_ROWS, VIEW_ROWS),
  selectFromLarger: selection(DRIVING_ROWS, 10 * VIEW_ROWS),
  twoReads: oneRowStar(2),
  sixReads: oneRowStar(6),
};

function nanosecondsPerRun(operator) {
  const start = performance.now();
  let runs = 0;
  do {
    for (let batch = 0; batch < 2; batch++, runs++) operator.run(new Budget(10 * VIEW_ROWS));
  } while (performance.now() - start < PASS_MILLISECONDS);
  return ((performance.now() - start) * 1e6) / runs;
}

const passes = Array.from({ length: PASSES }, () => Object.values(plans).map(nanosecondsPerRun));
// The fastest of many short passes is the one that nothing else on the machine interrupted.
const time = Object.fromEntries(
  Object.keys(plans).map((name, at) => [name, Math.min(...passes.map((pass) => pass[at]))]),
);

const joinedRow = (time.joinToFive - time.joinToOne) / (4 * DRIVING_ROWS);
const lookUp = time.joinToOne / DRIVING_ROWS - joinedRow;
const measured = {
  read: (time.sixReads - time.twoReads) / 4,
  selectedRow: (time.selectMany - time.selectOne) / DRIVING_ROWS,
  joinedRow,
};
const rows = Object.entries({ lookUp, ...measured }).map(([name, nanoseconds]) => ({
  Constant: name,
  Nanoseconds: number(nanoseconds),
  'In look-ups': number(nanoseconds / lookUp),
  'In the model': WORK[name] ?? 1,
}));
console.log(`## Constants\n\n${table(rows)}\n`);
console.log(
  `A selection from a view ten times the size takes ${number(time.selectFromLarger / time.selectMany)}× as long.\n`,
);
console.log(MACHINE);

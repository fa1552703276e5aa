import type { Demand } from '../../query/algebra/demand.js';
import { isVariable, type Slot, type Variable } from '../../query/conjunctive.js';
import type { ConjunctiveRewriting, PatternRewriting } from '../../query/rewriting.js';
import { head } from '../operators/head.js';
import type { Operator } from '../operators/operator.js';
import { project, projectRows } from '../operators/project.js';
import { seedsFor } from '../operators/seeds.js';
import { setUnion } from '../operators/set-union.js';
import { remembered } from '../remembered.js';
import { emptyRelation, type Relation } from '../rows/relation.js';
import type { Cell, Cells } from '../storage/dictionary.js';
import type { Table } from '../storage/table.js';
import { planJoins } from './join-order.js';
import { Read } from './read.js';

/** A join order serves seeds whose sizes lie within this factor of each other. */
const SEED_SIZE_STEP = 8;

/** Runs the plan that suits the nearest seed with a value for one of the variables. */
function seeded(
  variables: readonly Variable[],
  reads: readonly Read[],
  demand: Demand,
  slots: readonly Slot[],
): Operator {
  const plans = new Map<string, Operator>();
  const slotOf = (variable: Variable): Slot => slots[variables.indexOf(variable)];
  const joinable = variables.filter(
    (name, at) => demand.variables.has(slots[at]) && slots.indexOf(slotOf(name)) === at,
  );
  const columns = joinable.map(slotOf);
  const inOrder = (plan: Operator): Operator => head(plan, columns, columns, () => undefined);
  let unseeded: Operator | undefined;
  let given = emptyRelation(0);
  return {
    variables: columns,
    run(budget, seeds): Relation {
      const seed = seeds && seedsFor(seeds, joinable)[0];
      if (!seed) {
        unseeded ??= inOrder(planJoins(reads, demand));
        return unseeded.run(budget);
      }
      given = projectRows(seed.rows, [...seed.variables.keys()], false, budget);
      const rows = SEED_SIZE_STEP ** Math.floor(Math.log(given.size || 1) / Math.log(SEED_SIZE_STEP));
      const plan = remembered(plans, `${rows}${seed.variables.join('')}`, () => {
        const operator = { variables: seed.variables.map(slotOf), run: (): Relation => given };
        return inOrder(planJoins(reads, demand, { operator, rows }));
      });
      const result = plan.run(budget);
      given = emptyRelation(0);
      return result;
    },
  };
}

function compileTerm(
  pattern: PatternRewriting,
  term: ConjunctiveRewriting,
  { variables, weighted }: { variables: readonly Variable[]; weighted: boolean },
  tables: readonly Table[],
  outerCell: Cells,
): Operator {
  const fixed = new Map<Variable, Cell>();
  const cellOf: Cells = (slot) => (isVariable(slot) ? fixed.get(slot) : outerCell(slot));
  // Reformulation may have put a constant in a parameter's place, or one variable in the places of two.
  const agreeing: [Cell, Cell][] = [];
  pattern.variables.forEach((variable, at) => {
    const [value, present] = [outerCell(variable), cellOf(term.head[at])];
    if (value && present) agreeing.push([value, present]);
    else if (value) fixed.set(term.head[at], value);
  });

  const slots = variables.map((variable) => term.head[pattern.variables.indexOf(variable)]);
  const reads = term.reads.map((read) => new Read(tables[read.view], read.arguments, cellOf));
  const demand = { variables: new Set(slots.filter((slot) => !cellOf(slot))), weighted };
  const rows = head(seeded(variables, reads, demand, slots), variables, slots, cellOf);
  if (agreeing.length === 0) return rows;
  return {
    variables,
    run: (budget, seeds) =>
      agreeing.every(([first, second]) => first() === second())
        ? rows.run(budget, seeds)
        : emptyRelation(variables.length),
  };
}

export function compilePattern(
  pattern: PatternRewriting,
  demand: Demand,
  tables: readonly Table[],
  cellOf: Cells,
): Operator {
  const weighted = demand.weighted && !pattern.distinct;
  // Where duplicates show, a set's rows are told apart by all of its variables, also those that are then dropped.
  const isKept = (variable: Variable): boolean => demand.variables.has(variable) || weighted !== demand.weighted;
  const variables = [...new Set(pattern.variables)].filter((variable) => isKept(variable) && !cellOf(variable));
  const terms = pattern.terms.map((term) => compileTerm(pattern, term, { variables, weighted }, tables, cellOf));
  return project(setUnion(variables, terms), demand);
}

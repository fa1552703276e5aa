import type { Argument } from '../../query/algebra/algebra.js';
import type { Expression } from '../../query/algebra/expression.js';
import { isVolatile, partsOf } from '../../query/algebra/traversal.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import { Budget } from '../budget.js';
import type { Evaluator, Members, Scope } from '../expressions/compile.js';
import { RecentValues } from '../expressions/recent-values.js';
import type { RunState } from '../expressions/run-state.js';
import type { Value } from '../expressions/value.js';
import { eachCopy } from '../rows/duplicates.js';
import { emptyRelation, type Relation, UNBOUND } from '../rows/relation.js';
import type { Cells, Dictionary } from '../storage/dictionary.js';

/** An operator or operand takes about as long as touching so many rows of ids. */
const ROWS_PER_PART = 3;

const MIN_ROWS_TO_REUSE = 32;

const IDLE = new Budget(0);

/** Tells for each row of a relation whether an EXISTS holds. */
export type ExistsTest = (rows: Relation, budget: Budget) => (row: number) => boolean;

/** What expressions see beyond their row. */
export interface Surroundings {
  readonly dictionary: Dictionary;
  readonly baseIri?: string;
  readonly cellOf: Cells;
  /** The parameters that are given the members of an IN. They have no cell. */
  readonly memberParameters: readonly Variable[];
  /** Of the present run. */
  argument(name: Variable): Argument;
  existsTest(index: number, variables: readonly Variable[]): ExistsTest;
}

/** Lets the expressions of one operator read the rows that it is working on. */
export class RowScope implements Scope {
  readonly baseIri: string | undefined;
  private rows = emptyRelation(0);
  private budget = IDLE;
  private existsHolds: ((row: number) => boolean)[] = [];
  private readonly recentValues: RecentValues[] = [];
  private reusedCalls = 0;
  private isWithinReused = false;
  private readonly cost: number;
  private readonly volatile: boolean;

  constructor(
    private readonly variables: readonly Variable[],
    expressions: readonly Expression[],
    private readonly around: Surroundings,
  ) {
    this.baseIri = around.baseIri;
    this.cost = ROWS_PER_PART * expressions.flatMap(partsOf).length;
    this.volatile = expressions.some(isVolatile);
  }

  /** `work` gets the rows that the expressions number: each duplicate apart, if it can get a value of its own. */
  over<Result>(relation: Relation, budget: Budget, work: (rows: Relation) => Result): Result {
    this.rows = this.volatile ? eachCopy(relation, budget) : relation;
    this.budget = budget;
    try {
      budget.touch(this.cost * this.rows.size);
      return work(this.rows);
    } finally {
      this.rows = emptyRelation(0);
      this.budget = IDLE;
      this.existsHolds = [];
      this.recentValues.length = 0;
    }
  }

  variable(name: Variable): (row: number) => Term | undefined {
    return this.reader(name, this.around.dictionary.text);
  }

  value(name: Variable): (row: number) => Value | undefined {
    return this.reader(name, this.around.dictionary.value);
  }

  private reader<Form>(name: Variable, read: (id: number) => Form): (row: number) => Form | undefined {
    const cell = this.around.cellOf(name);
    if (cell) return () => read(cell());
    const column = this.variables.indexOf(name);
    if (column < 0) return () => undefined;
    return (row) => {
      const id = this.rows.columns[column][row];
      return id === UNBOUND ? undefined : read(id);
    };
  }

  members(name: Variable): (() => Members) | undefined {
    const { memberParameters, argument } = this.around;
    return memberParameters.includes(name) ? () => argument(name) as Members : undefined;
  }

  exists(index: number): (row: number) => boolean {
    const test = this.around.existsTest(index, this.variables);
    return (row) => {
      this.existsHolds[index] ??= test(this.rows, this.budget);
      return this.existsHolds[index](row);
    };
  }

  /** After a join, a column repeats its terms. So the largest calls that read one column are computed once for each term. */
  reusing(call: Expression, compile: () => Evaluator): Evaluator {
    const column = this.isWithinReused ? undefined : this.soleColumnOf(call);
    if (column === undefined) return compile();
    this.isWithinReused = true;
    const evaluate = compile();
    this.isWithinReused = false;
    const number = this.reusedCalls++;
    return (row) => {
      const { size, columns } = this.rows;
      if (size < MIN_ROWS_TO_REUSE) return evaluate(row);
      this.recentValues[number] ??= new RecentValues(size);
      return this.recentValues[number].of(columns[column][row], row, evaluate);
    };
  }

  private soleColumnOf(call: Expression): number | undefined {
    const parts = partsOf(call);
    if (isVolatile(call) || parts.some(({ type }) => type === 'exists')) return undefined;
    const read = this.variables.filter((name) => parts.some((part) => part.type === 'variable' && part.name === name));
    return read.length === 1 ? this.variables.indexOf(read[0]) : undefined;
  }

  run(): RunState {
    return this.budget.expressions;
  }
}

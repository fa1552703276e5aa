import type { Argument, Operation, Page } from '../../query/algebra/algebra.js';
import { ANY_ROW, type Demand, demandOfAnswer, demandsOnInputs } from '../../query/algebra/demand.js';
import type { Expression } from '../../query/algebra/expression.js';
import { graphVariablesOf } from '../../query/algebra/lists.js';
import { Scopes, type Variables } from '../../query/algebra/scopes.js';
import { inputsOf } from '../../query/algebra/traversal.js';
import { isVariable, type Variable } from '../../query/conjunctive.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import { closure } from '../operators/closure.js';
import { eachGraph } from '../operators/each-graph.js';
import { existsBySemiJoin, existsBySubstitution } from '../operators/exists.js';
import { extend } from '../operators/extend.js';
import { filter } from '../operators/filter.js';
import { group } from '../operators/group.js';
import { minus } from '../operators/minus.js';
import type { Operator } from '../operators/operator.js';
import { orderBy } from '../operators/order-by.js';
import { project, trim } from '../operators/project.js';
import type { ExistsTest, Surroundings } from '../operators/row-scope.js';
import { seedsFor } from '../operators/seeds.js';
import { firstRow, slice } from '../operators/slice.js';
import { leftJoin, solutionJoin } from '../operators/solution-join.js';
import { union } from '../operators/union.js';
import { values } from '../operators/values.js';
import type { Cell, Cells, Dictionary } from '../storage/dictionary.js';
import type { Table } from '../storage/table.js';
import { compilePattern } from './pattern-plan.js';

function isJoinOfPatterns(operation: Operation): boolean {
  return operation.type === 'pattern' || (operation.type === 'join' && inputsOf(operation).every(isJoinOfPatterns));
}

function sizeOf(operation: Operation): number {
  return inputsOf(operation).reduce((size, input) => size + sizeOf(input), 1);
}

/** Whether fewer rows from the input at this place can only mean fewer rows from the operation. */
function growsWith({ type }: Operation, place: number): boolean {
  return type === 'leftJoin' || type === 'minus' ? place === 0 : type !== 'group' && type !== 'orderBy';
}

function uncut({ variables, run }: Operator): Operator {
  return { variables, run: (budget, seeds) => budget.uncut(() => run(budget, seeds)) };
}

/** What a plan is given anew for each run. */
export interface Inputs extends Pick<Surroundings, 'memberParameters' | 'argument'> {
  /** One for each parameter that stands for one term. */
  readonly cells: ReadonlyMap<Variable, Cell>;
}

const NO_INPUTS: Inputs = { cells: new Map(), memberParameters: [], argument: () => [] };

/** Turns one query's rewriting into operators, passing down what each step has to give. */
class Compiler implements Surroundings {
  readonly baseIri: string | undefined;
  readonly memberParameters: readonly Variable[];
  readonly argument: (name: Variable) => Argument;

  /**
   * `fixed` has the parameters, the graph of an enclosing `graph` operation and, inside an EXISTS, the variables of the
   * outer row. The first two are `global`: no subquery hides them.
   */
  constructor(
    private readonly query: QueryRewriting,
    private readonly scopes: Scopes,
    private readonly tables: readonly Table[],
    readonly dictionary: Dictionary,
    private readonly inputs: Inputs,
    private readonly fixed: ReadonlyMap<Variable, Cell>,
    private readonly global: Variables,
  ) {
    this.memberParameters = inputs.memberParameters;
    this.argument = inputs.argument;
    this.baseIri = query.baseIri;
  }

  readonly cellOf: Cells = (slot) => (isVariable(slot) ? this.fixed.get(slot) : this.dictionary.cell(slot));

  /** `filteredBy` is a condition that the caller applies to the result. */
  compile(operation: Operation, demand: Demand, filteredBy?: Expression): Operator {
    const demands = demandsOnInputs(operation, demand, this.scopes);
    if (operation.type === 'graph') {
      const { name, names, variable, input } = operation;
      const inGraph = (graph: Cell): Operator =>
        this.fixing([...this.fixed, [variable, graph]]).compile(input, demands[1]);
      return trim(eachGraph(name, this.cellOf(name), this.compile(names, demands[0]), inGraph), demand, true);
    }
    const inner = operation.type === 'project' ? this.hidingAllBut(operation.variables) : this;
    const condition = operation.type === 'filter' ? operation.condition : undefined;
    const inputs = inputsOf(operation)
      .map((input, at) => inner.compile(input, demands[at], condition))
      .map((input, at) => (growsWith(operation, at) ? input : uncut(input)));
    const [first, second] = inputs;
    const passOn = (operator: Operator): Operator => trim(operator, demand, demands[0].weighted);

    switch (operation.type) {
      case 'pattern':
        return compilePattern(this.query.patterns[operation.index], demand, this.tables, this.cellOf);
      case 'closure':
        return project(closure(operation, first, second, demand, this.cellOf), demand);
      case 'values':
        return trim(values(operation, this), demand, true);
      case 'join': {
        const joined = solutionJoin(first, second, filteredBy, this);
        return demand.weighted ? project(joined, demand) : trim(joined, demand, true);
      }
      case 'leftJoin':
        return trim(leftJoin(first, second, operation.condition, this), demand, true);
      case 'minus':
        return passOn(minus(first, second, this.sharesOuterVariable(operation.left, operation.right)));
      case 'union':
        return trim(union(inputs), demand, true);
      case 'filter':
        return passOn(filter(first, operation.condition, this));
      case 'extend':
        return passOn(extend(first, operation, this));
      case 'group':
        return trim(group(first, operation, this), demand, false);
      case 'orderBy':
        return passOn(orderBy(first, operation.keys, this));
      case 'project':
        return { ...first, run: (budget, seeds) => first.run(budget, seeds && seedsFor(seeds, operation.variables)) };
      case 'distinct':
        return passOn(first);
      case 'slice': {
        const { given } = operation;
        return passOn(slice(first, () => (given ? (this.argument(given) as Page) : operation)));
      }
    }
  }

  existsTest(index: number, outer: readonly Variable[]): ExistsTest {
    const operation = this.query.exists[index];
    const variables = outer.filter((variable) => this.scopes.mentioned(operation).has(variable));
    const correlation = { variables, columns: variables.map((variable) => outer.indexOf(variable)) };
    const general = existsBySubstitution(correlation, sizeOf(operation), (fixed) =>
      firstRow(this.fixing([...this.fixed, ...fixed]).compile(operation, ANY_ROW)),
    );
    if (!isJoinOfPatterns(operation)) return general;
    return existsBySemiJoin(
      correlation,
      uncut(this.compile(operation, { variables: new Set(variables), weighted: false })),
      general,
    );
  }

  private fixing(fixed: readonly [Variable, Cell][]): Compiler {
    return new Compiler(
      this.query,
      this.scopes,
      this.tables,
      this.dictionary,
      this.inputs,
      new Map(fixed),
      this.global,
    );
  }

  /** A variable that a subquery does not select is its own. A parameter is the same everywhere. */
  private hidingAllBut(selected: readonly Variable[]): Compiler {
    return this.fixing([...this.fixed].filter(([name]) => selected.includes(name) || this.global.has(name)));
  }

  private sharesOuterVariable(...sides: Operation[]): boolean {
    return [...this.fixed.keys()].some(
      (name) => !this.global.has(name) && sides.every((side) => this.scopes.certain(side).has(name)),
    );
  }
}

/** The plan gives those of the query's variables that its rows can bind. */
export function compileQuery(
  query: QueryRewriting,
  tables: readonly Table[],
  dictionary: Dictionary,
  inputs = NO_INPUTS,
): Operator {
  const scopes = new Scopes((index) => query.patterns[index].variables, query.exists, new Set(query.parameters));
  const global = new Set([...query.parameters, ...graphVariablesOf(query)]);
  const root = new Compiler(query, scopes, tables, dictionary, inputs, inputs.cells, global).compile(
    query.root,
    demandOfAnswer(query),
  );
  return query.form === 'ASK' ? firstRow(root) : root;
}

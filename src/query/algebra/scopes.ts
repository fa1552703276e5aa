import { isVariable, type Variable } from '../conjunctive.js';
import type { Operation } from './algebra.js';
import { type Expression, variablesIn } from './expression.js';
import { existsIn, expressionsOf, inputsOf } from './traversal.js';

export type Variables = ReadonlySet<Variable>;

export function unionOf(...sets: Iterable<Variable>[]): Set<Variable> {
  const all = new Set<Variable>();
  for (const set of sets) for (const variable of set) all.add(variable);
  return all;
}

/** In the order of the first. */
export function intersectionOf(first: Iterable<Variable>, ...others: Variables[]): Set<Variable> {
  return new Set([...first].filter((variable) => others.every((other) => other.has(variable))));
}

export function isSubset(part: Iterable<Variable>, whole: Variables): boolean {
  return [...part].every((variable) => whole.has(variable));
}

type Analysis = (operation: Operation) => Variables;

export function remembering(analyse: (operation: Operation) => Iterable<Variable>): Analysis {
  const results = new WeakMap<Operation, Variables>();
  return (operation) => {
    const result = results.get(operation) ?? new Set(analyse(operation));
    results.set(operation, result);
    return result;
  };
}

/** Which variables the operations of one query bind and use. */
export class Scopes {
  constructor(
    private readonly variablesOfPattern: (index: number) => readonly Variable[],
    private readonly exists: readonly Operation[],
    private readonly parameters: Variables = new Set(),
  ) {}

  /** Section 18.2.1: those that a row may bind, in the order written. */
  readonly possible: Analysis = remembering((operation) => {
    switch (operation.type) {
      case 'pattern':
        return this.variablesOfPattern(operation.index);
      case 'closure':
        return [operation.start, operation.end].filter(isVariable);
      case 'values':
      case 'project':
        return operation.variables;
      case 'graph':
        return [operation.name, ...this.possible(operation.input)].filter((name) => name !== operation.variable);
      case 'minus':
        return this.possible(operation.left);
      case 'extend':
        return [...this.possible(operation.input), operation.variable];
      case 'group':
        return [...operation.keys, ...operation.aggregations.map(({ variable }) => variable)];
      default:
        return unionOf(...inputsOf(operation).map(this.possible));
    }
  });

  /** Those that every row binds. */
  readonly certain: Analysis = remembering((operation) => {
    switch (operation.type) {
      case 'pattern':
      case 'closure':
        return this.possible(operation);
      case 'values':
        return operation.variables.filter((_, column) => operation.rows.every((row) => row[column] !== null));
      case 'extend': {
        const { input, expression, variable } = operation;
        const isTerm =
          expression.type === 'constant' || (expression.type === 'variable' && this.parameters.has(expression.name));
        return unionOf(this.certain(input), isTerm ? [variable] : []);
      }
      default:
        return this.inherited(operation, this.certain);
    }
  });

  /** Those whose value from outside would change the rows. A subquery hides what it does not select. */
  readonly mentioned: Analysis = remembering((operation) => {
    if (operation.type === 'project') return intersectionOf(operation.variables, this.mentioned(operation.input));
    return unionOf(this.possible(operation), this.usedBy(operation), ...inputsOf(operation).map(this.mentioned));
  });

  /** The variables that have a property in every row of the operation because they have it in its inputs. */
  inherited(operation: Operation, analysis: Analysis): Variables {
    const [first = new Set<Variable>(), ...others] = inputsOf(operation).map(analysis);
    if (operation.type === 'join') return unionOf(first, ...others);
    if (operation.type === 'graph') return intersectionOf(unionOf(first, ...others), this.possible(operation));
    if (operation.type === 'union') return intersectionOf(first, ...others);
    return intersectionOf(first, this.possible(operation));
  }

  usedIn(expression: Expression): Variables {
    return unionOf(variablesIn(expression), ...existsIn(expression).map((index) => this.mentioned(this.exists[index])));
  }

  /** Those that the operation's own expressions read. */
  usedBy(operation: Operation): Variables {
    return unionOf(...expressionsOf(operation).map((expression) => this.usedIn(expression)));
  }
}

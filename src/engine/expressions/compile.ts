import type { ValuesRow } from '../../query/algebra/algebra.js';
import type { Aggregate, Expression, FunctionName } from '../../query/algebra/expression.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import type { Aggregated } from './aggregates.js';
import { areEqual } from './comparison.js';
import { parseMoment } from './date-time.js';
import { PURE_FUNCTIONS } from './functions.js';
import { iriValue, randomUuid } from './identifiers.js';
import { floating } from './numeric.js';
import { regexFunction, replaceFunction } from './regex.js';
import type { RunState } from './run-state.js';
import {
  effectiveBoolean,
  isLiteralValue,
  isSimple,
  type PureFunction,
  parseValue,
  termOf,
  textValue,
  truthValue,
  type Value,
} from './value.js';

/** Of IN: one term, or a row for each. */
export type Members = Term | readonly ValuesRow[];

/** Where an expression finds its inputs. Its methods but `run` are called while compiling, their results for each row. */
export interface Scope {
  variable(name: Variable): (row: number) => Term | undefined;
  value(name: Variable): (row: number) => Value | undefined;
  /** For a parameter that stands for any number of IN's members: those of the evaluation under way. */
  members?(name: Variable): (() => Members) | undefined;
  exists(index: number): (row: number) => boolean;
  /** What `compile` gives for the call, or an evaluator that gives the same and spares some of the work. */
  reusing?(call: Expression, compile: () => Evaluator): Evaluator;
  readonly baseIri?: string;
  /** The state of the evaluation under way, so that one compiled expression serves many. */
  run(): RunState;
}

export type Evaluator = (row: number) => Value | undefined;

/** In characters. */
const LONGEST_UNMETERED = 200;

/** Long strings are work that the count of rows does not show. */
function metered(argument: Evaluator, scope: Scope): Evaluator {
  return (row) => {
    const value = argument(row);
    const length = value?.type === 'string' ? value.text.length : (value?.term?.length ?? 0);
    if (length > LONGEST_UNMETERED) scope.run().spend(length);
    return value;
  };
}

function strictCall(apply: PureFunction, args: readonly Evaluator[], scope: Scope): Evaluator {
  const all = args.map((argument) => metered(argument, scope));
  const [first, second] = all;
  if (all.length === 1 || all.length === 2) {
    return (row) => {
      const left = first(row);
      if (!left || !second) return left && apply(left);
      const right = second(row);
      return right && apply(left, right);
    };
  }
  return (row) => {
    const values = all.map((argument) => argument(row));
    return values.every((value) => value !== undefined) ? apply(...values) : undefined;
  };
}

/** The three-valued logic of Section 17.2: `decisive` wins over an error, and an error over the other truth value. */
function junction(decisive: boolean, operands: readonly Evaluator[], row: number): boolean | undefined {
  let result: boolean | undefined = !decisive;
  for (const operand of operands) {
    const truth = effectiveBoolean(operand(row));
    if (truth === decisive) return decisive;
    if (truth === undefined) result = undefined;
  }
  return result;
}

function negation(operand: Evaluator): Evaluator {
  return (row) => {
    const truth = effectiveBoolean(operand(row));
    return truth === undefined ? undefined : truthValue(!truth);
  };
}

type Test = (value: Value | undefined, row: number) => boolean | undefined;

/** Whether a value equals any member of a list that is given for the whole evaluation. */
function listTest(membersOfRun: () => Members, scope: Scope): Test {
  let known: { members: Members; terms: Set<Term | undefined>; literals: Value[] } | undefined;
  return (value) => {
    const members = membersOfRun();
    if (known?.members !== members) {
      const terms = new Set(typeof members === 'string' ? [members] : members.map(([term]) => term as Term));
      known = { members, terms, literals: Array.from(terms, parseValue).filter(isLiteralValue) };
    }
    if (!value) return known.terms.size > 0 ? undefined : false;
    if (!isLiteralValue(value)) return known.terms.has(value.term);
    scope.run().spend(known.literals.length);
    return anyHolds(known.literals, (member) => areEqual(value, member));
  };
}

/** As `||`: true wins over an error, and an error over false. */
function anyHolds<Item>(items: readonly Item[], test: (item: Item) => boolean | undefined): boolean | undefined {
  let result: boolean | undefined = false;
  for (const item of items) {
    const truth = test(item);
    if (truth) return true;
    if (truth === undefined) result = undefined;
  }
  return result;
}

function membership([sought, ...members]: readonly Expression[], scope: Scope): Evaluator {
  const needle = evaluator(sought, scope);
  const tests = members.map((member): Test => {
    const list = member.type === 'variable' && scope.members?.(member.name);
    if (list) return listTest(list, scope);
    const candidateAt = evaluator(member, scope);
    return (value, row) => {
      const candidate = candidateAt(row);
      return value && candidate && areEqual(value, candidate);
    };
  });
  return (row) => {
    const value = needle(row);
    return truthValue(anyHolds(tests, (test) => test(value, row)));
  };
}

function blankNode(label: Evaluator | undefined, scope: Scope): Evaluator {
  if (!label) return () => parseValue(scope.run().freshBlank());
  return (row) => {
    const value = label(row);
    return value && isSimple(value) ? parseValue(scope.run().labelledBlank(row, value.text)) : undefined;
  };
}

function call(name: Exclude<FunctionName, 'in' | 'notin'>, args: readonly Evaluator[], scope: Scope): Evaluator {
  const [first, second, third] = args;
  switch (name) {
    case '||':
    case '&&':
      return (row) => truthValue(junction(name === '||', args, row));
    case '!':
      return negation(first);
    case 'bound':
      return (row) => truthValue(first(row) !== undefined);
    case 'if':
      return (row) => {
        const truth = effectiveBoolean(first(row));
        return truth === undefined ? undefined : truth ? second(row) : third(row);
      };
    case 'coalesce':
      return (row) => args.reduce<Value | undefined>((found, argument) => found ?? argument(row), undefined);
    case 'iri':
    case 'uri':
      return strictCall((value) => iriValue(value, scope.baseIri), args, scope);
    case 'bnode':
      return blankNode(first, scope);
    case 'uuid':
      return () => parseValue(`<urn:uuid:${randomUuid()}>`);
    case 'struuid':
      return () => textValue(randomUuid());
    case 'rand':
      return () => floating('double', Math.random());
    case 'now':
      return () => parseMoment('dateTime', new Date(scope.run().now).toISOString());
    case 'regex':
      return strictCall(
        regexFunction(() => scope.run()),
        args,
        scope,
      );
    case 'replace':
      return strictCall(
        replaceFunction(() => scope.run()),
        args,
        scope,
      );
    default:
      return strictCall(PURE_FUNCTIONS[name], args, scope);
  }
}

function evaluator(expression: Expression, scope: Scope): Evaluator {
  switch (expression.type) {
    case 'variable':
      return scope.value(expression.name);
    case 'constant': {
      const value = parseValue(expression.term);
      return () => value;
    }
    case 'exists': {
      const holds = scope.exists(expression.index);
      return (row) => truthValue(holds(row));
    }
    case 'call': {
      const { name, args } = expression;
      const compile = (): Evaluator => {
        if (name === 'in') return membership(args, scope);
        if (name === 'notin') return negation(membership(args, scope));
        return call(
          name,
          args.map((argument) => evaluator(argument, scope)),
          scope,
        );
      };
      return scope.reusing ? scope.reusing(expression, compile) : compile();
    }
  }
}

/** Undefined stands for an error or an unbound variable. Only a limit makes the closure throw. */
export function compileExpression(expression: Expression, scope: Scope): (row: number) => Term | undefined {
  if (expression.type === 'variable') return scope.variable(expression.name);
  const valueAt = evaluator(expression, scope);
  return (row) => {
    const value = valueAt(row);
    return value && (value.term ?? scope.run().keep(termOf(value)));
  };
}

/** What an aggregate is given for each row. Unless DISTINCT needs their terms, values are not spelled only to be read again. */
export function compileAggregated(
  { name, distinct, expression }: Aggregate,
  scope: Scope,
): ((row: number) => Aggregated) | undefined {
  const readsValues = !distinct && ['sum', 'avg', 'min', 'max'].includes(name);
  return expression && (readsValues ? evaluator : compileExpression)(expression, scope);
}

/** Whether FILTER keeps the row: an error counts as false. */
export function compileCondition(expression: Expression, scope: Scope): (row: number) => boolean {
  const valueAt = evaluator(expression, scope);
  return (row) => effectiveBoolean(valueAt(row)) === true;
}

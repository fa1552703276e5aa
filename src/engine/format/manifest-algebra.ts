import {
  type Aggregation,
  type Algebra,
  type Operation,
  QUERY_FORMS,
  type SortKey,
} from '../../query/algebra/algebra.js';
import {
  AGGREGATE_NAMES,
  type Aggregate,
  ARITIES,
  type Expression,
  isFunctionName,
} from '../../query/algebra/expression.js';
import { isSubset, Scopes } from '../../query/algebra/scopes.js';
import type { PatternRewriting } from '../../query/rewriting.js';
import {
  atom,
  count,
  type Fields,
  fieldsOf,
  flag,
  inconsistent,
  indexInto,
  listOf,
  oneOf,
  optional,
  type Parser,
  slot,
  term,
  text,
  tupleOf,
  variable,
} from './manifest-fields.js';

const variables = listOf(variable);

/** Checks the operations of one query. An EXISTS can point only to those read before it, so none can hold itself. */
class AlgebraParser {
  readonly exists: Operation[] = [];
  private readonly scopes: Scopes;

  constructor(
    private readonly patterns: readonly PatternRewriting[],
    private readonly lists: readonly string[] | undefined,
    parameters: readonly string[],
  ) {
    this.scopes = new Scopes((index) => patterns[index].variables, this.exists, new Set(parameters));
  }

  readonly operation: Parser<Operation> = (value, path) => {
    const field = fieldsOf(value, path);
    const type = field('type', text);
    const below = (name: string): Operation => field(name, this.operation);
    switch (type) {
      case 'pattern':
        return { type, index: field('index', indexInto(this.patterns)) };
      case 'closure': {
        const [from, to] = [field('from', variable), field('to', variable)];
        return {
          type,
          modifier: field('modifier', oneOf(['*', '+', '?'])),
          start: field('start', slot),
          end: field('end', slot),
          from,
          to,
          step: field('step', this.binding([from, to])),
          nodes: field('nodes', optional(this.binding([from]))),
        };
      }
      case 'graph': {
        const name = field('name', variable);
        const names = field('names', this.binding([name]));
        return { type, name, names, variable: field('variable', variable), input: below('input') };
      }
      case 'values': {
        const names = field('variables', variables);
        const row = tupleOf(names.length, (entry, at) => (entry === null ? null : term(entry, at)));
        const given = field('given', optional(variable));
        if (given && (names.length !== 1 || !this.lists?.includes(given)))
          throw inconsistent(`${path}.given`, 'names no list');
        return { type, variables: names, rows: field('rows', listOf(row)), ...(given && { given }) };
      }
      case 'join':
      case 'minus':
        return { type, left: below('left'), right: below('right') };
      case 'leftJoin':
        return {
          type,
          left: below('left'),
          right: below('right'),
          condition: field('condition', optional(this.expression)),
        };
      case 'union':
        return { type, inputs: field('inputs', listOf(this.operation)) };
      case 'filter':
        return { type, condition: field('condition', this.expression), input: below('input') };
      case 'extend':
        return {
          type,
          variable: field('variable', variable),
          expression: field('expression', this.expression),
          input: below('input'),
        };
      case 'group':
        return {
          type,
          keys: field('keys', variables),
          aggregations: field('aggregations', listOf(this.aggregation)),
          input: below('input'),
        };
      case 'orderBy':
        return { type, keys: field('keys', listOf(this.sortKey)), input: below('input') };
      case 'project':
        return { type, variables: field('variables', variables), input: below('input') };
      case 'distinct':
        return { type, input: below('input') };
      case 'slice':
        return { type, offset: field('offset', count), limit: field('limit', optional(count)), input: below('input') };
      default:
        throw inconsistent(path, `is the unknown operation ${JSON.stringify(type)}`);
    }
  };

  private binding(names: readonly string[]): Parser<Operation> {
    return (value, path) => {
      const operation = this.operation(value, path);
      if (!isSubset(names, this.scopes.certain(operation)))
        throw inconsistent(path, `does not bind ${JSON.stringify(names)}`);
      return operation;
    };
  }

  private readonly expression: Parser<Expression> = (value, path) => {
    const field = fieldsOf(value, path);
    const type = field('type', oneOf(['variable', 'constant', 'exists', 'call']));
    if (type === 'variable') return { type, name: field('name', variable) };
    if (type === 'constant') return { type, term: field('term', term) };
    if (type === 'exists') return { type, index: field('index', indexInto(this.exists)) };
    const [name, args] = [field('name', text), field('args', listOf(this.expression))];
    if (!isFunctionName(name) || args.length < ARITIES[name][0] || args.length > ARITIES[name][1]) {
      throw inconsistent(path, `is an unknown call of ${JSON.stringify(name)} with ${args.length} arguments`);
    }
    return { type: 'call', name, args };
  };

  private readonly sortKey: Parser<SortKey> = (value, path) => {
    const field = fieldsOf(value, path);
    return { expression: field('expression', this.expression), descending: field('descending', flag) };
  };

  private readonly aggregation: Parser<Aggregation> = (value, path) => {
    const field = fieldsOf(value, path);
    return {
      variable: field('variable', variable),
      aggregate: field('aggregate', this.aggregate),
      distinctOn: field('distinctOn', variables),
    };
  };

  private readonly aggregate: Parser<Aggregate> = (value, path) => {
    const field = fieldsOf(value, path);
    return {
      name: field('name', oneOf(AGGREGATE_NAMES)),
      distinct: field('distinct', flag),
      expression: field('expression', optional(this.expression)),
      separator: field('separator', optional(text)),
    };
  };
}

export function parseAlgebra(field: Fields, patterns: readonly PatternRewriting[]): Algebra {
  const lists = field('lists', optional(variables));
  const parameters = field('parameters', variables);
  const { exists, operation } = new AlgebraParser(patterns, lists, parameters);
  field(
    'exists',
    listOf((value, path) => exists.push(operation(value, path))),
  );
  return {
    form: field('form', oneOf(QUERY_FORMS)),
    variables: field('variables', variables),
    parameters,
    ...(lists && { lists }),
    root: field('root', operation),
    exists,
    template: field('template', listOf(atom)),
    baseIri: field('baseIri', optional(text)),
  };
}

import type {
  Expression as ExpressionNode,
  Pattern as PatternNode,
  PatternValues,
  QuerySelect,
} from '@traqula/rules-sparql-1-1';
import type { Operation } from '../algebra/algebra.js';
import type { Expression, FunctionName } from '../algebra/expression.js';
import { conjunction } from '../algebra/traversal.js';
import type { Assignment } from '../syntax/grammar.js';
import { rowsOf, triplesOf } from '../syntax/nodes.js';
import type { Dataset } from './dataset.js';
import type { Draft } from './draft.js';
import { type Surroundings, translateExpression } from './expressions.js';
import { joined } from './join.js';
import type { Source } from './source.js';
import { TripleTranslator } from './triples.js';

/** A group before its filters apply. */
interface Unfiltered {
  readonly input: Operation;
  readonly condition?: Expression;
}

export function filtered(input: Operation, condition: Expression | undefined): Operation {
  return condition ? { type: 'filter', condition, input } : input;
}

/** Section 18.2.2.6: group graph patterns. */
export class GroupTranslator {
  private readonly triples: TripleTranslator;

  constructor(
    readonly source: Source,
    readonly draft: Draft,
    readonly dataset: Dataset,
    private readonly subquery: (select: QuerySelect) => Operation,
  ) {
    this.triples = new TripleTranslator(source, draft, dataset);
  }

  group(elements: readonly PatternNode[]): Operation {
    const { input, condition } = this.unfiltered(elements);
    return filtered(input, condition);
  }

  expression(node: ExpressionNode, around: Omit<Surroundings, 'exists'> = {}): Expression {
    const exists: Surroundings['exists'] = ({ patterns }) => this.draft.exists.push(this.group(patterns)) - 1;
    return translateExpression(node, this.source, { ...around, exists });
  }

  values(node: PatternValues): Operation {
    const variables = new Set<string>();
    for (const variable of node.variables) variables.add(this.source.assigned(variable, 'VALUES', variables));
    const rows = rowsOf(node).map((row) => row.map((term) => (term ? this.source.slotOf(term) : null)));
    const given = this.source.given.get(node);
    return { type: 'values', variables: [...variables], rows, ...(given && { given }) };
  }

  private unfiltered(elements: readonly PatternNode[]): Unfiltered {
    const conditions: Expression[] = [];
    let input = this.draft.pattern([]);
    for (const element of elements) {
      if (element.subType === 'filter') conditions.push(this.expression(element.expression));
      else input = this.followedBy(input, element);
    }
    return conditions.length > 0 ? { input, condition: conjunction(conditions) } : { input };
  }

  private assignment(input: Operation, node: Assignment): Operation {
    const { source, draft } = this;
    const expression = this.expression(node.expression);
    const inScope = draft.scopes.possible(input);
    const variable = source.assigned(node.variable, node.isLet ? 'LET' : 'BIND', node.isLet ? undefined : inScope);
    if (!inScope.has(variable)) return { type: 'extend', variable, expression, input };
    if (!draft.scopes.certain(input).has(variable)) {
      throw source.unsupported('LET of a variable that only some rows have bound', 'Use BIND and COALESCE.', node);
    }
    // Jena keeps a row whose value is the same, and one for which the expression is an error.
    const value = draft.invent('let');
    const [held, given] = [variable, value].map((name): Expression => ({ type: 'variable', name }));
    const call = (name: FunctionName, ...args: Expression[]): Expression => ({ type: 'call', name, args });
    const condition = call(
      '||',
      call('!', call('bound', given)),
      call('sameterm', held, given),
      call('=', held, given),
    );
    return filtered({ type: 'extend', variable: value, expression, input }, condition);
  }

  private followedBy(left: Operation, element: Exclude<PatternNode, { subType: 'filter' }>): Operation {
    const { source, draft } = this;
    const join = (first: Operation, second: Operation): Operation => joined(first, second, draft);
    source.count('groups, clauses and expressions', element);
    switch (element.subType) {
      case 'bgp':
        return join(
          left,
          triplesOf(element.triples)
            .map((triple) => this.triples.translate(triple))
            .reduce(join),
        );
      case 'group':
        return join(left, this.group(element.patterns));
      case 'union':
        return join(left, { type: 'union', inputs: element.patterns.map((branch) => this.group([branch])) });
      case 'values':
        return join(left, this.values(element));
      case 'select':
        return join(left, this.subquery(element));
      case 'optional': {
        const { input: right, condition } = this.unfiltered(element.patterns);
        return { type: 'leftJoin', left, right, ...(condition && { condition }) };
      }
      case 'minus':
        return { type: 'minus', left, right: this.group(element.patterns) };
      case 'bind':
        return this.assignment(left, element);
      case 'graph':
        return join(
          left,
          this.dataset.graph(element, () => this.group(element.patterns)),
        );
      case 'service':
        throw source.unsupported('SERVICE', 'Every answer comes from the views alone.', element);
    }
  }
}

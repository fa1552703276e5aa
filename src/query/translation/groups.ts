import type {
  Expression as ExpressionNode,
  Pattern as PatternNode,
  PatternValues,
  QuerySelect,
} from '@traqula/rules-sparql-1-1';
import type { Operation } from '../algebra/algebra.js';
import type { Expression } from '../algebra/expression.js';
import { conjunction } from '../algebra/traversal.js';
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
      case 'bind': {
        const expression = this.expression(element.expression);
        const variable = source.assigned(element.variable, 'BIND', draft.scopes.possible(left));
        return { type: 'extend', variable, expression, input: left };
      }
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

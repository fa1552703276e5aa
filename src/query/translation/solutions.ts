import type {
  ExpressionAggregate,
  Expression as ExpressionNode,
  Query as QueryNode,
  QuerySelect,
  TermVariable,
} from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import type { Aggregation, Operation } from '../algebra/algebra.js';
import type { Aggregate, AggregateName, Expression } from '../algebra/expression.js';
import { unionOf } from '../algebra/scopes.js';
import { conjunction } from '../algebra/traversal.js';
import type { Variable } from '../conjunctive.js';
import { filtered, type GroupTranslator } from './groups.js';
import { joined } from './join.js';

function holdsAggregate(root: ExpressionNode): boolean {
  const parts = [root];
  for (const part of parts) {
    if (part.subType === 'aggregate') return true;
    if (part.subType === 'operation' || part.subType === 'functionCall') for (const arg of part.args) parts.push(arg);
  }
  return false;
}

/** Sections 18.2.4 and 18.2.5: grouping, the expressions of SELECT and the solution modifiers, for one query level. */
export class SolutionTranslator {
  /** The rows of WHERE, with the keys of GROUP BY. */
  private where: Operation;
  private readonly keys = new Set<Variable>();
  private readonly aggregations: Aggregation[] = [];
  private readonly aliases = new Set<Variable>();
  private readonly selection: readonly QuerySelect['variables'][number][];
  private readonly isGrouped: boolean;

  constructor(
    private readonly node: QueryNode,
    private readonly groups: GroupTranslator,
  ) {
    const { group, having, order } = node.solutionModifiers;
    this.where = groups.group(node.where?.patterns ?? []);
    this.selection = node.subType === 'select' ? node.variables : [];
    const expressions = [
      ...this.selection.flatMap((item) => (item.type === 'pattern' ? [item.expression] : [])),
      ...(having?.having ?? []),
      ...(order?.orderDefs.map(({ expression }) => expression) ?? []),
    ];
    this.isGrouped = group !== undefined || expressions.some(holdsAggregate);
    for (const grouping of group?.groupings ?? []) {
      if ('variable' in grouping) this.addKey(grouping.value, grouping.variable);
      else this.addKey(grouping);
    }
  }

  /** `choose` gives the variables to keep, from those that `*` stands for. */
  translate(choose: (visible: Variable[]) => Variable[]): { operation: Operation; variables: Variable[] } {
    const { node, groups } = this;
    const { having, order, limitOffset } = node.solutionModifiers;
    const conditions = having?.having.map((condition) => this.expression(condition, true));
    const values = node.values && groups.values(node.values);
    for (const variable of values ? groups.draft.scopes.possible(values) : []) this.aliases.add(variable);
    const assignments = this.selection.flatMap((item) => this.selected(item));
    const keys = order?.orderDefs.map((key) => ({
      expression: this.expression(key.expression, true),
      descending: key.descending,
    }));

    let input = this.where;
    if (this.isGrouped) input = { type: 'group', keys: [...this.keys], aggregations: this.aggregations, input };
    input = filtered(input, conditions && conjunction(conditions));
    if (values) input = joined(input, values, groups.draft);
    for (const assignment of assignments) input = { type: 'extend', ...assignment, input };
    if (keys) input = { type: 'orderBy', keys, input };
    const variables = [...new Set(choose(groups.draft.visible(input)))];
    input = { type: 'project', variables, input };
    // REDUCED allows any number of duplicates from one up, and one is the cheapest.
    if (node.subType === 'select' && (node.distinct || node.reduced)) input = { type: 'distinct', input };
    if (limitOffset) {
      const [offset = 0, limit] = [limitOffset.offset, limitOffset.limit].map(
        (count) => count && Math.min(count, Number.MAX_SAFE_INTEGER),
      );
      const given = groups.source.given.get(limitOffset);
      input = { type: 'slice', offset, ...(limit !== undefined && { limit }), ...(given && { given }), input };
    }
    return { operation: input, variables };
  }

  private addKey(node: ExpressionNode, alias?: TermVariable): void {
    const { source, draft } = this.groups;
    const expression = this.groups.expression(node);
    if (expression.type === 'variable' && (!alias || source.slotOf(alias) === expression.name)) {
      this.keys.add(expression.name);
      return;
    }
    const variable = alias ? source.assigned(alias, 'AS', draft.scopes.possible(this.where)) : draft.invent('key');
    this.where = { type: 'extend', variable, expression, input: this.where };
    this.keys.add(variable);
  }

  private selected(item: QuerySelect['variables'][number]): { variable: Variable; expression: Expression }[] {
    const { source, draft } = this.groups;
    if (item.type === 'term') this.variable(item, false);
    if (item.type === 'wildcard' && this.isGrouped) {
      throw source.error('SYNTAX', 'A query that groups or aggregates cannot select *.', item);
    }
    if (item.type !== 'pattern') return [];
    const expression = this.expression(item.expression, false);
    const inScope = unionOf(this.aliases, this.isGrouped ? this.keys : draft.scopes.possible(this.where));
    const variable = source.assigned(item.variable, 'AS', inScope);
    this.aliases.add(variable);
    return [{ variable, expression }];
  }

  /** With `samples`, a variable that is no key stands for any of its values in the group. */
  private expression(node: ExpressionNode, samples: boolean): Expression {
    return this.groups.expression(node, {
      variable: (variable) => this.variable(variable, samples),
      aggregate: (aggregate) => this.aggregate(aggregate),
    });
  }

  private variable(node: TermVariable, samples: boolean): Variable {
    const { source, draft } = this.groups;
    const name = source.slotOf(node);
    if (!this.isGrouped || this.keys.has(name) || this.aliases.has(name) || draft.parameters.has(name)) return name;
    if (samples) return this.add({ name: 'sample', distinct: false, expression: { type: 'variable', name } });
    throw source.error('SYNTAX', `${excerpt(name)} must stand in GROUP BY or inside an aggregate.`, node);
  }

  private aggregate(node: ExpressionAggregate): Variable {
    const [argument] = node.expression;
    return this.add({
      name: node.aggregation.toLowerCase() as AggregateName,
      distinct: node.distinct,
      ...(argument.type !== 'wildcard' && { expression: this.groups.expression(argument) }),
      ...('separator' in node && { separator: node.separator }),
    });
  }

  private add(aggregate: Aggregate): Variable {
    const { draft } = this.groups;
    const same = this.aggregations.find((other) => JSON.stringify(other.aggregate) === JSON.stringify(aggregate));
    if (same) return same.variable;
    const variable = draft.invent(aggregate.name);
    const distinctOn = aggregate.distinct && !aggregate.expression ? draft.visible(this.where) : [];
    this.aggregations.push({ variable, aggregate, distinctOn });
    return variable;
  }
}

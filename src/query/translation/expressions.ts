import type {
  ExpressionAggregate,
  Expression as ExpressionNode,
  PatternGroup,
  TermVariable,
} from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import { ARITIES, type Expression } from '../algebra/expression.js';
import type { Variable } from '../conjunctive.js';
import { operandsOf } from '../syntax/nodes.js';
import { functionNamed } from './function-names.js';
import type { Source } from './source.js';

const MAX_DEPTH = 200;

const KNOWN_FUNCTIONS =
  "SPARQL 1.1's own functions are, with casts to XSD's types and the common fn:, math: and afn: functions.";

const SIGNS: Readonly<Record<string, string>> = { uminus: '-', uplus: '+' };

/** What the clause around an expression makes of its parts. */
export interface Surroundings {
  /** Gives the index of the EXISTS operation. */
  exists(group: PatternGroup): number;
  variable?(node: TermVariable): Variable;
  /** Gives the variable that holds the aggregate's value. */
  aggregate?(node: ExpressionAggregate): Variable;
}

export function translateExpression(root: ExpressionNode, source: Source, around: Surroundings): Expression {
  function call(written: string, operands: readonly ExpressionNode[], node: ExpressionNode, depth: number): Expression {
    const shown = written.includes(':') ? `<${written}>` : written.toUpperCase();
    const name = functionNamed(written);
    if (!name) throw source.unsupported(`The function ${shown}`, KNOWN_FUNCTIONS, node);
    const [least, most] = ARITIES[name];
    if (operands.length < least || operands.length > most) {
      throw source.error('SYNTAX', `${shown} cannot take ${operands.length} arguments.`, node);
    }
    return { type: 'call', name, args: operands.map((operand) => translate(operand, depth + 1)) };
  }

  function translate(node: ExpressionNode, depth: number): Expression {
    if (depth > MAX_DEPTH) {
      throw source.error('LIMIT_EXCEEDED', `An expression nests more than ${MAX_DEPTH} operators.`, root);
    }
    switch (node.subType) {
      case 'variable':
        return { type: 'variable', name: around.variable?.(node) ?? source.slotOf(node) };
      case 'namedNode':
      case 'literal':
        return source.given.has(node)
          ? { type: 'variable', name: source.slotOf(node) }
          : { type: 'constant', term: source.slotOf(node) };
      case 'operation': {
        const members = source.given.get(node);
        if (!members) return call(SIGNS[node.operator] ?? node.operator, operandsOf(node), node, depth);
        const args: Expression[] = [translate(node.args[0], depth + 1), { type: 'variable', name: members }];
        return { type: 'call', name: node.operator === 'in' ? 'in' : 'notin', args };
      }
      case 'functionCall': {
        const translated = call(source.slotOf(node.function).slice(1, -1), node.args, node, depth);
        if (node.distinct) throw source.error('SYNTAX', 'Only an aggregate takes DISTINCT.', node);
        return translated;
      }
      case 'patternOperation': {
        const exists: Expression = { type: 'exists', index: around.exists(node.args) };
        return node.operator === 'exists' ? exists : { type: 'call', name: '!', args: [exists] };
      }
      case 'aggregate': {
        if (around.aggregate) return { type: 'variable', name: around.aggregate(node) };
        const name = excerpt(node.aggregation.toUpperCase());
        throw source.error('SYNTAX', `The aggregate ${name} may stand only in SELECT, HAVING or ORDER BY.`, node);
      }
    }
  }

  source.count('groups, clauses and expressions', root);
  return translate(root, 0);
}

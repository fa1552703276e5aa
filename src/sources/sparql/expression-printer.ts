import type { Aggregate, Expression } from '../../query/algebra/expression.js';
import type { Slot } from '../../query/conjunctive.js';
import { iri, literal } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Path } from '../../reformulation/path.js';

/** How the query around an expression prints its terms, and the groups of its EXISTS. */
export interface Spelling {
  slot(slot: Slot): string;
  exists(index: number): string;
}

const isOperator = (name: string): boolean => !/^[a-z]/.test(name);

function operand(expression: Expression, spelling: Spelling): string {
  const text = printExpression(expression, spelling);
  if (expression.type !== 'call') return text;
  return isOperator(expression.name) || expression.name === 'in' || expression.name === 'notin' ? `(${text})` : text;
}

export function printExpression(expression: Expression, spelling: Spelling): string {
  if (expression.type === 'variable') return expression.name;
  if (expression.type === 'exists') return `EXISTS ${spelling.exists(expression.index)}`;
  if (expression.type === 'constant') {
    const [, digits, datatype] = /^"(\d+)"\^\^<(.*)>$/.exec(expression.term) ?? [];
    return datatype === `${XSD}integer` ? digits : spelling.slot(expression.term);
  }
  const { name, args } = expression;
  const list = (items: readonly Expression[]): string =>
    `(${items.map((item) => printExpression(item, spelling)).join(', ')})`;
  if (name === 'in' || name === 'notin') {
    return `${operand(args[0], spelling)} ${name === 'in' ? 'IN' : 'NOT IN'} ${list(args.slice(1))}`;
  }
  if (!isOperator(name)) return (name.includes(':') ? spelling.slot(iri(name)) : name.toUpperCase()) + list(args);
  if (args.length > 1) return args.map((arg) => operand(arg, spelling)).join(` ${name} `);
  // The brackets keep a sign from becoming part of a number.
  return name === '!' && args[0].type === 'exists' ? `NOT ${operand(args[0], spelling)}` : name + list(args);
}

export function printAggregate({ name, distinct, expression, separator }: Aggregate, spelling: Spelling): string {
  const argument = expression ? printExpression(expression, spelling) : '*';
  const option = separator === undefined ? '' : `; SEPARATOR = ${spelling.slot(literal(separator))}`;
  return `${name.toUpperCase()}(${distinct ? 'DISTINCT ' : ''}${argument}${option})`;
}

export function printPath(path: Path, spelling: Spelling): string {
  const inner = (part: Path): string =>
    part.type === 'link' ? printPath(part, spelling) : `(${printPath(part, spelling)})`;
  if (path.type === 'link') return spelling.slot(path.property);
  if (path.type === 'negated') return `!(${path.properties.map(spelling.slot).join('|')})`;
  if ('paths' in path) return path.paths.map(inner).join(path.type);
  return path.type === '^' ? `^${inner(path.path)}` : inner(path.path) + path.type;
}

import { InputError } from '../../rdf/input-error.js';
import type { Operation, Pattern, Query } from './algebra.js';
import { inputsOf } from './traversal.js';

const CONSTRUCTS: Readonly<Partial<Record<Operation['type'], string>>> = {
  closure: 'A property path with *, + or ?',
  graph: 'GRAPH with a variable, around more than triple patterns,',
  values: 'VALUES',
  leftJoin: 'OPTIONAL',
  minus: 'MINUS',
  union: 'UNION or an alternative path',
  filter: 'FILTER, HAVING or a negated path',
  extend: 'BIND or an expression in SELECT',
  group: 'Grouping',
  orderBy: 'ORDER BY',
  slice: 'LIMIT or OFFSET',
};

function constructIn(operation: Operation): string | undefined {
  return inputsOf(operation).map(constructIn).find(Boolean) ?? CONSTRUCTS[operation.type];
}

/** The pattern of a SELECT or SELECT DISTINCT over one basic graph pattern. Any other is refused with `accepted`. */
export function onlyPattern({ form, root, patterns }: Query, accepted: string): Pattern {
  const projection = root.type === 'distinct' ? root.input : root;
  if (form === 'SELECT' && projection.type === 'project' && projection.input.type === 'pattern') return patterns[0];
  const construct = form === 'SELECT' ? (constructIn(root) ?? 'A subquery') : form;
  throw new InputError('UNSUPPORTED', `${construct} is not supported. ${accepted}`);
}

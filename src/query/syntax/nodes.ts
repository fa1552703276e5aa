import type {
  BasicGraphPattern,
  Expression as ExpressionNode,
  ExpressionOperation,
  GraphNode,
  PatternValues,
  Term as TermNode,
  TripleCollection,
  TripleNesting,
  Wildcard,
} from '@traqula/rules-sparql-1-1';
import { InputError } from '../../rdf/input-error.js';

export type Located = Pick<Wildcard, 'loc'>;

export type AnyNode = Readonly<Record<string, unknown>>;

/** Two for each operator of a chain such as `a || b || c`, which the parser builds without recursion. */
const MAX_WALK_DEPTH = 1_100;

/** Offsets in the expanded text. A node that the parser made up, such as a link of a collection, has none. */
export function spanOf({ loc }: Partial<Located>): { start?: number; end?: number } {
  return loc && 'start' in loc ? loc : {};
}

/** The triples of a block with those of its lists and brackets, in the order written. */
export function triplesOf(block: BasicGraphPattern): TripleNesting[] {
  const triples: TripleNesting[] = [];
  const visited = new Set<TripleCollection>();
  const addNested = (node: GraphNode): void => {
    if (node.type === 'term' || visited.has(node)) return;
    visited.add(node);
    node.triples.forEach(addTriple);
  };
  const addTriple = (triple: TripleNesting): void => {
    addNested(triple.subject);
    triples.push(triple);
    addNested(triple.object);
  };
  for (const item of block) item.type === 'triple' ? addTriple(item) : addNested(item);
  return triples;
}

/** A chain of `||` or of `&&` becomes one call, so that its length adds no depth. */
export function operandsOf(node: ExpressionOperation): ExpressionNode[] {
  if (node.operator !== '||' && node.operator !== '&&') return node.args;
  const operands: ExpressionNode[] = [];
  let first: ExpressionNode = node;
  for (; first.subType === 'operation' && first.operator === node.operator; first = first.args[0]) {
    operands.push(...first.args.slice(1).reverse());
  }
  return [first, ...operands.reverse()];
}

/** Undefined is UNDEF. */
export function rowsOf({ variables, values }: PatternValues): (TermNode | undefined)[][] {
  return values.map((row) => variables.map(({ value }) => (Object.hasOwn(row, value) ? row[value] : undefined)));
}

/** Each VALUES clause of the tree, wherever it stands. */
export function valuesClausesIn(root: object): PatternValues[] {
  const [clauses, parts]: [PatternValues[], unknown[]] = [[], [root]];
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    const node = part as AnyNode;
    if (node.subType === 'values') clauses.push(part as PatternValues);
    else if (node.subType !== 'bgp' && node.type !== 'term') for (const inner of Object.values(node)) parts.push(inner);
  }
  return clauses;
}

/** Whether the node's field holds the graph of a GRAPH, a FROM or a FROM NAMED. */
export function namesGraph(node: AnyNode, field: string): boolean {
  return field === 'name' ? node.subType === 'graph' : field === 'value' && 'clauseType' in node;
}

/** Sorted. Every field counts unless it is named here, so nothing that bears on the meaning can be missed. */
export function meaningfulFields(node: AnyNode): string[] {
  return Object.keys(node)
    .filter((name) => name !== 'loc' && name !== 'context' && node[name] !== undefined)
    .sort();
}

/** For a recursive walk over a whole tree. The translation limits the depth only within one expression. */
export function checkWalkDepth(depth: number): void {
  if (depth > MAX_WALK_DEPTH) throw new InputError('LIMIT_EXCEEDED', 'The query has too long a chain of operators.');
}

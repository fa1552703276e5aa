import type {
  BasicGraphPattern,
  Expression as ExpressionNode,
  ExpressionOperation,
  GraphNode,
  TripleCollection,
  TripleNesting,
} from '@traqula/rules-sparql-1-1';
import { type Wildcard } from '@traqula/rules-sparql-1-1';

export type Located = Pick<Wildcard, 'loc'>;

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

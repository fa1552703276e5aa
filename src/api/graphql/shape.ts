import { type DocumentNode, type FieldNode, type FragmentDefinitionNode, Kind, type SelectionSetNode } from 'graphql';
import { type Limits, limitExceeded } from '../../service/limits.js';
import { checkNesting, tooDeep } from './size.js';

/** Of reading one selection, or comparing two, in the units of `graphqlCost`. */
const STEP_COST = 10;

/** A part of the document, with the way that led to it. */
interface Reached<Node> {
  readonly node: Node;
  readonly levels: number;
  /** The fragments that it lies within. */
  readonly within: readonly FragmentDefinitionNode[];
}

/** What ends up in one object of the result. */
interface Merged {
  readonly fields: Map<string, Reached<FieldNode>[]>;
  readonly fragments: Set<FragmentDefinitionNode>;
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

function argumentsLength(field: FieldNode): number {
  return (field.arguments?.at(-1)?.loc?.end ?? 0) - (field.arguments?.at(0)?.loc?.start ?? 0);
}

/** Spreads out every fragment, and pays as it goes, so that it stops at the limit however large the whole would be. */
class ShapeWalk {
  readonly spread = new Set<FragmentDefinitionNode>();
  private cost = 0;

  constructor(
    private readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>,
    private readonly limits: Limits,
  ) {}

  walk(sets: readonly Reached<SelectionSetNode>[], depth: number): void {
    if (sets.length === 0) return;
    if (depth > this.limits.graphqlDepth) throw tooDeep(this.limits, 'Fields nest', depth);
    const merged: Merged = { fields: new Map(), fragments: new Set() };
    for (const set of sets) this.collect(set, merged);
    // Validation compares each two fragments of an object, and each two fields of one name with their arguments.
    this.pay((STEP_COST * merged.fragments.size * (merged.fragments.size - 1)) / 2);
    for (const fields of merged.fields.values()) {
      // It does so again for each inline fragment around them.
      const weightOf = ({ node, levels }: Reached<FieldNode>): number =>
        (STEP_COST + argumentsLength(node)) * (1 + (levels - depth) / 4);
      this.pay(((fields.length - 1) * fields.reduce((sum, field) => sum + weightOf(field), 0)) / 2);
      const inner = fields.flatMap(({ node: { selectionSet: node }, levels, within }) =>
        node ? [{ node, levels: levels + 1, within }] : [],
      );
      this.walk(inner, depth + 1);
    }
  }

  private collect({ node: set, levels, within }: Reached<SelectionSetNode>, merged: Merged): void {
    checkNesting(levels, this.limits);
    for (const node of set.selections) {
      this.pay(STEP_COST);
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        const namesakes = merged.fields.get(key) ?? [];
        namesakes.push({ node, levels, within });
        merged.fields.set(key, namesakes);
      } else if (node.kind === Kind.INLINE_FRAGMENT) {
        this.collect({ node: node.selectionSet, levels: levels + 1, within }, merged);
      } else {
        const fragment = this.fragments.get(node.name.value);
        // Validation names these two mistakes.
        if (!fragment || within.includes(fragment)) continue;
        this.pay(within.length);
        this.spread.add(fragment);
        merged.fragments.add(fragment);
        this.collect({ node: fragment.selectionSet, levels: levels + 1, within: [...within, fragment] }, merged);
      }
    }
  }

  private pay(cost: number): void {
    this.cost += cost;
    if (this.cost <= this.limits.graphqlCost) return;
    const excess = `With its fragments spread out and its repeated fields compared, the document costs at least ${Math.ceil(this.cost)}`;
    throw limitExceeded(this.limits, 'graphqlCost', excess);
  }
}

/** Refuses a document that is too deep, or would take long to validate. It need not be valid. */
export function checkShape(document: DocumentNode, limits: Limits): void {
  const walk = new ShapeWalk(fragmentsOf(document), limits);
  for (const definition of document.definitions) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
    walk.walk([{ node: definition.selectionSet, levels: 1, within: [] }], 1);
  }
  for (const definition of document.definitions) {
    if (definition.kind !== Kind.FRAGMENT_DEFINITION || walk.spread.has(definition)) continue;
    walk.walk([{ node: definition.selectionSet, levels: 1, within: [definition] }], 1);
  }
}

import type { DatasetClauses, GraphNode, PatternGraph, Pattern as PatternNode } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import type { Operation } from '../algebra/algebra.js';
import type { Expression } from '../algebra/expression.js';
import { inputsOf } from '../algebra/traversal.js';
import { type Atom, isVariable, type Slot, type Variable } from '../conjunctive.js';
import type { AnyNode } from '../syntax/nodes.js';
import type { Draft } from './draft.js';
import { joined } from './join.js';
import type { Source } from './source.js';
import { PSEUDO_GRAPHS } from './store-extensions.js';

/** Those that would not keep the graphs apart if the graph were one more column of their rows. */
const NEEDS_ONE_GRAPH: readonly unknown[] = ['minus', 'select', '*', '+', '?'];

/** Whether each row of the group comes of a triple pattern, before any OPTIONAL or BIND acts on it. */
function startsWithTriples(elements: readonly PatternNode[]): boolean {
  const first = elements.find(({ subType }) => subType !== 'filter' && subType !== 'values');
  if (first?.subType === 'union') return first.patterns.every((branch) => startsWithTriples([branch]));
  return first?.subType === 'group' ? startsWithTriples(first.patterns) : first?.subType === 'bgp';
}

function nodesIn(root: object): AnyNode[] {
  const nodes = [root];
  for (const node of nodes)
    for (const inner of Object.values(node)) if (typeof inner === 'object' && inner) nodes.push(inner);
  return nodes as AnyNode[];
}

/** Whether `GRAPH ?g { … }` means the same as its content with `?g` in each atom, which all graphs answer at once. */
function canHoldName({ name, patterns }: PatternGraph): boolean {
  const keepsGraphsApart = (node: AnyNode): boolean =>
    node.subType === 'group' || node.subType === 'optional'
      ? startsWithTriples(node.patterns as PatternNode[])
      : !NEEDS_ONE_GRAPH.includes(node.subType);
  // Within the braces the name is an ordinary variable. Only a triple pattern that must match cannot tell the difference.
  const others = nodesIn(patterns.filter(({ subType }) => subType !== 'bgp'));
  const readsName = others.some(({ subType, value }) => subType === 'variable' && value === name.value);
  return !readsName && startsWithTriples(patterns) && nodesIn(patterns).every(keepsGraphsApart);
}

function asExpression(slot: Slot): Expression {
  return isVariable(slot) ? { type: 'variable', name: slot } : { type: 'constant', term: slot };
}

/** Section 13: the graphs that FROM, FROM NAMED and GRAPH choose for the triple patterns of one query. */
export class Dataset {
  /** The graphs whose merge is the active one. Undefined is the source's default graph. */
  private active: readonly (Slot | undefined)[] = [undefined];
  /** Without a dataset clause, all named graphs of the source are the query's. */
  private readonly named: readonly Slot[] | undefined;

  constructor(
    { clauses }: DatasetClauses,
    private readonly source: Source,
    private readonly draft: Draft,
  ) {
    if (clauses.length === 0) return;
    const graphs = { default: new Set<Slot>(), named: new Set<Slot>() };
    for (const { clauseType, value } of clauses) {
      source.count('groups, clauses and expressions', value);
      const graph = this.graphNamed(value);
      if (!this.isTerm(graph)) {
        throw source.error('SYNTAX', `FROM takes an IRI or a parameter, and ${excerpt(graph)} is neither.`, value);
      }
      graphs[clauseType].add(graph);
    }
    this.active = [...graphs.default];
    this.named = [...graphs.named];
  }

  /** The matches of a triple pattern in the active graph. */
  match(triple: Atom, node: object): Operation {
    const { source, draft } = this;
    if (this.active.length === 0) return draft.nothing(triple);
    for (const _ of this.active) source.count('triple patterns', node);
    return draft.inMerge(triple, this.active);
  }

  /** Section 18.6. `content` translates the group within the braces. */
  graph(node: PatternGraph, content: () => Operation): Operation {
    const { draft } = this;
    const name = this.graphNamed(node.name);
    if (this.named?.length === 0) return draft.nothing([name, ...draft.scopes.possible(content())]);
    if (node.patterns.length === 0) return this.names(name);
    if (this.isTerm(name) || canHoldName(node)) {
      const input = this.within(name, content);
      // A graph that has a matching triple exists, but it may not be among those of FROM NAMED.
      const isImplied = this.named ? this.named.includes(name) : this.needsTriple(input, name);
      return isImplied ? input : joined(this.names(name), input, draft);
    }
    const variable = draft.invent('graph');
    draft.parameters.add(variable);
    return { type: 'graph', name, names: this.names(name), variable, input: this.within(variable, content) };
  }

  private graphNamed(node: GraphNode): Slot {
    const slot = this.source.slotOf(node);
    if (!PSEUDO_GRAPHS.has(slot)) return slot;
    throw this.source.unsupported(
      `The pseudo-graph ${slot}`,
      'It is an instruction to one kind of store, and holds no triples.',
      node,
    );
  }

  private isTerm(slot: Slot): boolean {
    return !isVariable(slot) || this.draft.parameters.has(slot);
  }

  private within(graph: Slot, content: () => Operation): Operation {
    const outer = this.active;
    this.active = [graph];
    const operation = content();
    this.active = outer;
    return operation;
  }

  /** Whether the operation has no row unless the graph has a triple. */
  private needsTriple(operation: Operation, graph: Slot): boolean {
    const needs = (input: Operation): boolean => this.needsTriple(input, graph);
    switch (operation.type) {
      case 'pattern':
        return this.draft.graphsOf(operation).includes(graph);
      case 'closure':
        return operation.modifier === '+' && needs(operation.step);
      case 'join':
        return inputsOf(operation).some(needs);
      case 'union':
        return operation.inputs.every(needs);
      case 'group':
        return operation.keys.length > 0 && needs(operation.input);
      default:
        return inputsOf(operation).slice(0, 1).some(needs);
    }
  }

  /** For a variable, a row for each named graph. For a term, one row if it names one. */
  private names(name: Slot): Operation {
    const { draft, named } = this;
    const variables: Variable[] = this.isTerm(name) ? [] : [name];
    if (!named) {
      const input = draft.pattern([[draft.invent('s'), draft.invent('p'), draft.invent('o'), name]]);
      return { type: 'distinct', input: { type: 'project', variables, input } };
    }
    if (variables.length === 0) {
      const same = named.map(
        (graph): Expression => ({ type: 'call', name: 'sameterm', args: [name, graph].map(asExpression) }),
      );
      const condition: Expression = same.length === 1 ? same[0] : { type: 'call', name: '||', args: same };
      return { type: 'filter', condition, input: draft.pattern([]) };
    }
    if (!named.some(isVariable)) return { type: 'values', variables, rows: named.map((graph) => [graph]) };
    const inputs = named.map(
      (graph): Operation => ({
        type: 'extend',
        variable: name,
        expression: asExpression(graph),
        input: draft.pattern([]),
      }),
    );
    return { type: 'distinct', input: { type: 'union', inputs } };
  }
}

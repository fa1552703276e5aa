import type { Closure, Operation } from '../algebra/algebra.js';
import type { Expression } from '../algebra/expression.js';
import { intersectionOf, isSubset, remembering, unionOf, type Variables } from '../algebra/scopes.js';
import {
  conjunction,
  conjunctsOf,
  existsIn,
  expressionsOf,
  inputsOf,
  isVolatile,
  withInputs,
} from '../algebra/traversal.js';
import { type Atom, conjunctiveQuery, graphOf, isVariable, type Slot } from '../conjunctive.js';
import { connectedParts } from '../connected-parts.js';
import type { Draft } from './draft.js';
import { rankOf } from './rank.js';

/** What is certain to arrive at an operation from outside. The engine passes bindings on by the same rules. */
interface Known {
  /** One term each: parameters, and the variables of the row for which an EXISTS is asked. */
  readonly fixed: Variables;
  /** Bound in the rows that the operation will be joined with. */
  readonly bound: Variables;
  /** Those of `bound` that are subjects or objects in the merge of some graphs. */
  nodes(graphs: Graphs): Variables;
}

/** Undefined is the default graph. */
type Graphs = readonly (Slot | undefined)[];

const NONE: Variables = new Set();
const NO_NODES = (): Variables => NONE;

function membersOf(operation: Operation): Operation[] {
  return operation.type === 'join' ? inputsOf(operation).flatMap(membersOf) : [operation];
}

/** Merges the patterns of each join, orders its members, turns closures to start at a known end, and sinks filters. */
class Arranger {
  private readonly nodeAnalyses = new Map<string, (operation: Operation) => Variables>();

  constructor(private readonly draft: Draft) {}

  arrange(operation: Operation, known: Known, filtered = false): Operation {
    const { scopes, exists } = this.draft;
    if (operation.type === 'join' || operation.type === 'pattern') return this.join(operation, known, filtered);
    if (operation.type === 'closure') return this.closure(operation, known);

    const inputs: Operation[] = [];
    for (const input of inputsOf(operation)) {
      inputs.push(this.arrange(input, this.knownBelow(operation, known, inputs[0]), operation.type === 'filter'));
    }
    const fixed = unionOf(known.fixed, ...inputs.map(scopes.certain));
    for (const index of expressionsOf(operation).flatMap(existsIn)) {
      exists[index] = this.arrange(exists[index], { fixed, bound: NONE, nodes: NO_NODES });
    }
    if (operation.type !== 'filter') return withInputs(operation, inputs);
    return conjunctsOf(operation.condition).reduce((input, condition) => this.filter(input, condition), inputs[0]);
  }

  private knownBelow(operation: Operation, known: Known, left: Operation | undefined): Known {
    const { scopes, parameters } = this.draft;
    const only = (kept: Variables): Known => ({
      fixed: known.fixed,
      bound: intersectionOf(known.bound, kept),
      nodes: (graphs) => intersectionOf(known.nodes(graphs), kept),
    });
    switch (operation.type) {
      case 'leftJoin':
      case 'minus':
        return left ? this.after(left, only(scopes.certain(left))) : known;
      case 'project': {
        const selected = scopes.possible(operation);
        return { ...only(selected), fixed: unionOf(parameters, intersectionOf(known.fixed, selected)) };
      }
      case 'group':
        return only(new Set(operation.keys));
      case 'graph':
        return left ? known : only(new Set([operation.name]));
      case 'slice':
        return only(NONE);
      default:
        return known;
    }
  }

  private after(left: Operation, { fixed, bound, nodes }: Known): Known {
    return {
      fixed,
      bound: unionOf(bound, this.draft.scopes.certain(left)),
      nodes: (graphs) => unionOf(nodes(graphs), this.nodesIn(graphs)(left)),
    };
  }

  /** Tells which variables of an operation are subjects or objects in the merge of the graphs. */
  private nodesIn(graphs: Graphs): (operation: Operation) => Variables {
    const { draft } = this;
    const known = this.nodeAnalyses.get(graphs.join(' '));
    if (known) return known;
    const nodesOf: (operation: Operation) => Variables = remembering((operation) => {
      if (operation.type === 'pattern') {
        const atoms = draft.patterns[operation.index].atoms.filter((atom) => graphs.includes(graphOf(atom)));
        return atoms.flatMap(([subject, , object]) => [subject, object]).filter(isVariable);
      }
      if (operation.type !== 'closure') return draft.scopes.inherited(operation, nodesOf);
      if (!draft.graphsOf(operation).every((graph) => graphs.includes(graph))) return [];
      // A path of length zero leads from a term to itself, whether or not the data has it.
      const hasTerm = [operation.start, operation.end].some((slot) => !isVariable(slot) || draft.parameters.has(slot));
      return hasTerm && operation.modifier !== '+' ? [] : draft.scopes.possible(operation);
    });
    this.nodeAnalyses.set(graphs.join(' '), nodesOf);
    return nodesOf;
  }

  private join(operation: Operation, known: Known, filtered: boolean): Operation {
    const { draft } = this;
    const members = membersOf(operation);
    const atomsOf = (member: Operation): readonly Atom[] =>
      member.type === 'pattern' ? draft.patterns[member.index].atoms : [];
    const atoms = members.flatMap(atomsOf);
    const others = members.filter((member) => member.type !== 'pattern');
    // Unconnected atoms stay apart where something else may connect them, which spares their product.
    const staysApart = atoms.length === 0 ? others.length > 0 : !draft.isFrugal && (others.length > 0 || filtered);
    const groups = staysApart ? connectedGroups(atoms) : [atoms];
    const waiting = [...groups.map((group) => draft.pattern(group)), ...others];

    let result: Operation | undefined;
    do {
      const here = result ? this.after(result, known) : known;
      const given = unionOf(here.fixed, here.bound);
      const settledFor = (member: Operation): Variables | undefined =>
        draft.isFrugal ? unionOf(here.fixed, here.nodes(draft.graphsOf(member))) : undefined;
      const ranks = waiting.map((member) => rankOf(member, given, draft, settledFor(member)));
      const [next] = waiting.splice(ranks.indexOf(Math.min(...ranks)), 1);
      const right = next.type === 'pattern' ? draft.pattern(atomsOf(next), given) : this.arrange(next, here);
      result = result ? { type: 'join', left: result, right } : right;
    } while (waiting.length > 0);
    return result;
  }

  private closure(written: Closure, known: Known): Operation {
    const { draft } = this;
    const { fixed, bound } = known;
    const graphs = draft.graphsOf(written);
    const nodes = known.nodes(graphs);
    const isTerm = (slot: Slot): boolean => !isVariable(slot) || fixed.has(slot);
    const merit = (slot: Slot): number =>
      [bound.has(slot), isTerm(slot), nodes.has(slot) || fixed.has(slot)].lastIndexOf(true);
    const { start, end, from, to } = written;
    const closure = merit(end) > merit(start) ? { ...written, start: end, end: start, from: to, to: from } : written;

    const starts = new Set([closure.from]);
    const arrives = isTerm(closure.start) || bound.has(closure.start);
    const isSettled = isTerm(closure.start) || nodes.has(closure.start);
    const atStart: Known = {
      fixed: draft.parameters,
      bound: arrives ? starts : NONE,
      nodes: () => (isSettled ? starts : NONE),
    };
    if (isSettled || closure.modifier === '+') return { ...closure, step: this.arrange(closure.step, atStart) };

    const [predicate, other] = [draft.invent('p'), draft.invent('n')];
    const inputs = [
      ...draft.inEach([closure.from, predicate, other], graphs, atStart.bound),
      ...draft.inEach([other, predicate, closure.from], graphs, atStart.bound),
    ];
    const step = this.arrange(closure.step, { ...atStart, bound: starts, nodes: () => starts });
    return { ...closure, step, nodes: inputs.length > 0 ? { type: 'union', inputs } : draft.nothing([closure.from]) };
  }

  /** Puts the condition on the first input that settles it. */
  private filter(input: Operation, condition: Expression): Operation {
    const { scopes } = this.draft;
    const used = intersectionOf(scopes.usedIn(condition), scopes.possible(input));
    const inputs = inputsOf(input);
    const sides = input.type === 'join' ? 2 : ['leftJoin', 'minus', 'extend', 'filter'].includes(input.type) ? 1 : 0;
    const side = inputs.slice(0, sides).findIndex((candidate) => isSubset(used, scopes.certain(candidate)));
    if (side >= 0 && !isVolatile(condition) && existsIn(condition).length === 0) {
      const below = this.filter(inputs[side], condition);
      if (input.type !== 'filter' || below.type !== 'filter') return withInputs(input, inputs.with(side, below));
    }
    if (input.type !== 'filter') return { type: 'filter', condition, input };
    return { ...input, condition: conjunction([...conjunctsOf(input.condition), condition]) };
  }
}

function connectedGroups(atoms: readonly Atom[]): (readonly Atom[])[] {
  return connectedParts(conjunctiveQuery([], atoms), atoms.length).map((part) => part.atoms);
}

export function arrange(root: Operation, draft: Draft): Operation {
  return new Arranger(draft).arrange(root, { fixed: draft.parameters, bound: NONE, nodes: NO_NODES });
}

import { RDF_TYPE } from '../../rdf/vocabulary.js';
import type { Operation } from '../algebra/algebra.js';
import type { Variables } from '../algebra/scopes.js';
import { inputsOf } from '../algebra/traversal.js';
import { type Atom, inGraph, isVariable } from '../conjunctive.js';
import type { Draft } from './draft.js';

/** How an operation gets its first rows, from the cheapest way to the dearest. */
const RANKS = {
  listed: 0,
  lookedUp: 1,
  pathFromBinding: 2,
  sliced: 3,
  selected: 4,
  pathFromConstant: 5,
  scanned: 6,
  allTriples: 7,
  allPaths: 8,
};

/** Breaks ties: a pattern is looked up better than anything built on one, and a union is better looked up than read. */
const NUDGE = 0.001;

function rankOfAtoms(atoms: readonly Atom[], given: Variables): number {
  // A graph's name selects too little to count.
  const slots = atoms.flatMap((atom) => inGraph(atom, undefined));
  if (slots.length === 0) return RANKS.listed;
  if (slots.some((slot) => given.has(slot))) return RANKS.lookedUp;
  if (atoms.some(([s, p, o]) => !isVariable(s) || (!isVariable(o) && p !== RDF_TYPE))) return RANKS.selected;
  return slots.every(isVariable) ? RANKS.allTriples : RANKS.scanned;
}

/**
 * Of the members of a join, the one with the least rank runs next. `given` are the variables that have values by then.
 * With `settled`, those of them that are terms or nodes of the data, a path waits for as long as it would need every node.
 */
export function rankOf(operation: Operation, given: Variables, draft: Draft, settled?: Variables): number {
  const ranks = (inputs: readonly Operation[]): number[] => inputs.map((input) => rankOf(input, given, draft, settled));
  switch (operation.type) {
    case 'pattern':
      return rankOfAtoms(draft.patterns[operation.index].atoms, given);
    case 'closure': {
      const ends = [operation.start, operation.end];
      const needsNodes =
        settled && operation.modifier !== '+' && ends.every((slot) => isVariable(slot) && !settled.has(slot));
      if (needsNodes) return RANKS.allPaths + 1;
      if (ends.some((slot) => given.has(slot))) return RANKS.pathFromBinding;
      return ends.every(isVariable) ? RANKS.allPaths : RANKS.pathFromConstant;
    }
    case 'values': {
      // Several lists in a row would multiply, so one waits for what can be looked up already.
      const waits = given.size > 0 && !operation.variables.some((variable) => given.has(variable));
      return waits ? RANKS.sliced : RANKS.listed;
    }
    case 'graph':
      return rankOf(operation.input, given, draft, settled) + NUDGE;
    case 'slice':
      return RANKS.sliced;
    case 'join':
      return Math.min(...ranks(inputsOf(operation)));
    case 'union':
      return Math.max(...ranks(operation.inputs)) + NUDGE;
    default: {
      const rank = rankOf(inputsOf(operation)[0], given, draft, settled);
      return rank < RANKS.sliced ? rank + NUDGE : rank - NUDGE;
    }
  }
}

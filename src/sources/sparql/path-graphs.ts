import type { Closure, Operation, Query } from '../../query/algebra/algebra.js';
import { operationsOf } from '../../query/algebra/lists.js';
import { inputsOf, withInputs } from '../../query/algebra/traversal.js';
import { type Atom, graphOf, inGraph, type Slot } from '../../query/conjunctive.js';
import { isIri, type Term } from '../../rdf/term.js';

// A printed triple pattern names its own graph. A path cannot name one for each step, so one that runs through the merge
// of several graphs is printed in the default graph, and dataset clauses make that the merge.

export function atomsBelow(operation: Operation, { patterns }: Query): Atom[] {
  return operationsOf({ root: operation, exists: [] }).flatMap((part) =>
    part.type === 'pattern' ? patterns[part.index].atoms : [],
  );
}

/** Undefined is the default graph. */
export function graphsOfPath({ step }: Closure, query: Query): (Slot | undefined)[] {
  return [...new Set(atomsBelow(step, query).map(graphOf))];
}

/** The operation with one triple pattern in the place of each union of that pattern in several graphs. */
export function withoutMerges(operation: Operation, query: Query): Operation {
  if (operation.type === 'distinct' && operation.input.type === 'union') {
    const atoms = atomsBelow(operation, query);
    const triples = new Set(atoms.map((atom) => inGraph(atom, undefined).join(' ')));
    if (triples.size === 1 && new Set(atoms.map(graphOf)).size > 1) return operation.input.inputs[0];
  }
  return withInputs(
    operation,
    inputsOf(operation).map((input) => withoutMerges(input, query)),
  );
}

/** The graphs of FROM, if a path runs through their merge. Otherwise none. */
export function mergedGraphs(query: Query): Term[] {
  const graphs = operationsOf(query).map((operation) =>
    operation.type === 'closure' ? graphsOfPath(operation, query) : [],
  );
  return graphs.find(({ length }) => length > 1)?.flatMap((graph) => graph ?? []) ?? [];
}

/** Under FROM, a graph has to be listed to be matched. The query names each, in an atom or in the VALUES of a variable. */
export function namedGraphs(query: Query): Term[] {
  const operations = operationsOf(query);
  const slots = new Set([
    ...query.patterns.flatMap(({ atoms }) => atoms.flatMap((atom) => graphOf(atom) ?? [])),
    ...operations.flatMap((operation) => (operation.type === 'graph' ? operation.name : [])),
  ]);
  for (const operation of operations) {
    if (operation.type !== 'values' || !slots.has(operation.variables[0])) continue;
    for (const [graph] of operation.rows) if (graph) slots.add(graph);
  }
  return [...slots].filter(isIri);
}

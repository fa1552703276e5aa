import {
  type Atom,
  type ConjunctiveQuery,
  conjunctiveQuery,
  isVariable,
  substitute,
  type Variable,
  variablesOf,
} from '../query/conjunctive.js';
import { dropContained } from '../query/containment.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { isBlank } from '../rdf/term.js';
import type { AtomUnion } from './factored.js';
import { theoryOf } from './owl/theory.js';
import { Rules } from './rules.js';

/** Names for a branch's own variables in the subject, predicate and object place. */
export type LocalNames = readonly [Variable, Variable, Variable];

const rulesBySchema = new WeakMap<RdfsSchema, Rules>();

function rulesOf(schema: RdfsSchema): Rules {
  const rules = rulesBySchema.get(schema) ?? new Rules(theoryOf(schema));
  rulesBySchema.set(schema, rules);
  return rules;
}

/** A set of one-atom queries up to renaming: a variable outside the head is named after its place. */
class BranchSet {
  readonly byKey = new Map<string, ConjunctiveQuery>();

  constructor(private readonly locals: LocalNames) {}

  add(query: ConjunctiveQuery): void {
    const branch = substitute(query, (slot) =>
      isVariable(slot) && !query.head.includes(slot) ? this.locals[query.atoms[0].indexOf(slot)] : slot,
    );
    const key = [...branch.head, ...branch.atoms[0], ...branch.nonLiteral].join(' ');
    if (!this.byKey.has(key)) this.byKey.set(key, branch);
  }
}

/** Algorithm 1 on one atom, with all of its variables in the head. The atom itself is the first branch. */
export function branchesOf(
  atom: Atom,
  nonLiteral: readonly Variable[],
  schema: RdfsSchema,
  locals: LocalNames,
): ConjunctiveQuery[] {
  const rules = rulesOf(schema);
  const found = new BranchSet(locals);
  found.add(conjunctiveQuery(variablesOf([atom]), [atom], nonLiteral));
  // No rule leaves a local variable in the predicate's place, so that name is free to stand for a new one.
  for (const branch of found.byKey.values()) for (const next of rules.apply(branch, locals[1])) found.add(next);
  return [...found.byKey.values()];
}

/** Those of `branchesOf` that data can match. */
export function reformulateAtom(
  atom: Atom,
  nonLiteral: readonly Variable[],
  schema: RdfsSchema,
  locals: LocalNames,
): AtomUnion {
  // The schema's blank nodes have carried the inferences this far. They match no data and show in no answer.
  const branches = branchesOf(atom, nonLiteral, schema, locals).filter(
    ({ head, atoms }) => ![...head, ...atoms[0]].some(isBlank),
  );
  return { variables: variablesOf([atom]), branches };
}

/** The union projected on those of its variables that `keep` accepts, less the branches that others contain. */
export function narrowUnion(union: AtomUnion, keep: (variable: Variable) => boolean, locals: LocalNames): AtomUnion {
  const projected = new BranchSet(locals);
  for (const branch of union.branches) {
    projected.add({ ...branch, head: branch.head.filter((_, column) => keep(union.variables[column])) });
  }
  return { variables: union.variables.filter(keep), branches: dropContained([...projected.byKey.values()]) };
}

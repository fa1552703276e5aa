import { distinctUpToRenaming } from '../query/canonical.js';
import {
  type ConjunctiveQuery,
  distinctAtoms,
  isVariable,
  type Slot,
  substitute,
  type Variable,
} from '../query/conjunctive.js';
import { dropContained } from '../query/containment.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { AtomUnion } from './factored.js';
import { atomUnions } from './factorize.js';

export interface FlatUnion {
  /** The number of terms. Where they are not listed: their number before equal and contained ones are dropped. */
  readonly size: bigint;
  readonly terms: readonly ConjunctiveQuery[] | null;
}

/** The constants that rules 5 and 6 have put in the place of variables. */
type Binding = ReadonlyMap<Variable, Slot>;

/** Past this much work the size is given as the plain product, which also counts bindings that disagree. */
const MAX_COUNTING_STEPS = 2_000_000;

/** Undefined if the branch binds a variable to another constant than `binding` does. */
function extend(binding: Binding, union: AtomUnion, branch: ConjunctiveQuery): Binding | undefined {
  let extended = binding;
  for (let column = 0; column < branch.head.length; column++) {
    const [variable, slot] = [union.variables[column], branch.head[column]];
    if (isVariable(slot) || binding.get(variable) === slot) continue;
    if (binding.has(variable)) return undefined;
    extended = new Map(extended).set(variable, slot);
  }
  return extended;
}

/** Counts the ways to take one branch of each union, without listing them. */
function countCombinations(unions: readonly AtomUnion[]): bigint {
  let ways = new Map<string, { binding: Binding; count: bigint }>([['', { binding: new Map(), count: 1n }]]);
  let steps = 0;
  for (const [index, union] of unions.entries()) {
    steps += ways.size * union.branches.length;
    if (steps > MAX_COUNTING_STEPS) return unions.reduce((size, { branches }) => size * BigInt(branches.length), 1n);
    const usedLater = new Set(unions.slice(index + 1).flatMap(({ variables }) => variables));
    const next: typeof ways = new Map();
    for (const { binding, count } of ways.values()) {
      for (const branch of union.branches) {
        const extended = extend(binding, union, branch);
        if (!extended) continue;
        const kept = [...extended].filter(([variable]) => usedLater.has(variable)).sort();
        const key = kept.flat().join(' ');
        next.set(key, { binding: new Map(kept), count: count + (next.get(key)?.count ?? 0n) });
      }
    }
    ways = next;
  }
  return [...ways.values()].reduce((size, { count }) => size + count, 0n);
}

function* combinations(
  head: readonly Slot[],
  unions: readonly AtomUnion[],
  chosen: readonly ConjunctiveQuery[],
  binding: Binding,
): Generator<ConjunctiveQuery> {
  if (chosen.length < unions.length) {
    const union = unions[chosen.length];
    for (const branch of union.branches) {
      const extended = extend(binding, union, branch);
      if (extended) yield* combinations(head, unions, [...chosen, branch], extended);
    }
    return;
  }
  const term = substitute(
    { head, atoms: chosen.flatMap(({ atoms }) => atoms), nonLiteral: chosen.flatMap(({ nonLiteral }) => nonLiteral) },
    (slot) => binding.get(slot) ?? slot,
  );
  yield { ...term, atoms: distinctAtoms(term.atoms) };
}

/** The output of Algorithm 1, a union of sets. Its terms are listed only if there are at most `maxTerms`. */
export function flatten(
  query: ConjunctiveQuery,
  schema: RdfsSchema,
  { minimal, maxTerms }: { readonly minimal: boolean; readonly maxTerms: number },
): FlatUnion {
  const unions = atomUnions(query, schema, { minimal, counted: false });
  const size = countCombinations(unions);
  if (size > maxTerms) return { size, terms: null };
  const distinct = distinctUpToRenaming(combinations(query.head, unions, [], new Map()));
  const terms = minimal ? dropContained(distinct) : distinct;
  return { size: BigInt(terms.length), terms };
}

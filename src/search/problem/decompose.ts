import type { Pattern, WorkloadQuery } from '../../query/algebra/algebra.js';
import { MAX_GRAPH_ATOMS } from '../../query/coded/atom-graph.js';
import {
  type Atom,
  type ConjunctiveQuery,
  freshVariables,
  isVariable,
  mapAtom,
  nodeSlotsOf,
  type Slot,
  type Variable,
} from '../../query/conjunctive.js';
import { connectedParts } from '../../query/connected-parts.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import {
  asWritten,
  MAX_PRE_REFORMULATION_TERMS,
  type PatternUnion,
  preReformulated,
} from '../../reformulation/pattern-union.js';
import type { Reasoning } from '../settings.js';

/** A connected conjunctive query that the search finds a rewriting for. */
export interface GoalQuery extends ConjunctiveQuery {
  readonly weight: number;
  /** Whether its rewriting must give each row as often as its body does. */
  readonly bag: boolean;
  /** Variables of the head that stand for the pattern's open constants. A rewriting selects the constant there. */
  readonly presets?: Readonly<Record<Variable, Term>>;
}

/** A pattern as a union of joins of goals. The fields are those of a `PatternRewriting`. */
export interface DecomposedPattern {
  readonly variables: readonly Variable[];
  readonly distinct: boolean;
  readonly terms: readonly { readonly head: readonly Slot[]; readonly goals: readonly GoalQuery[] }[];
}

/** For each query, for each of its patterns. */
export type DecomposedWorkload = readonly (readonly DecomposedPattern[])[];

export function goalsOf(workload: DecomposedWorkload): GoalQuery[] {
  return workload.flat().flatMap(({ terms }) => terms.flatMap(({ goals }) => goals));
}

/** The pattern with a variable of its head in the place of each open constant. */
function opened(pattern: Pattern): { pattern: Pattern; presets?: Record<Variable, Term> } {
  const open = pattern.open?.filter((term) => pattern.atoms.some((atom) => nodeSlotsOf(atom).includes(term))) ?? [];
  if (open.length === 0) return { pattern };
  const fresh = freshVariables(pattern.atoms.flat());
  const names = new Map(open.map((term) => [term, fresh('any')]));
  const atoms = pattern.atoms.map((atom): Atom => {
    const [subject, , ...rest] = mapAtom(atom, (slot) => names.get(slot) ?? slot);
    return [subject, atom[1], ...rest];
  });
  return {
    pattern: { ...pattern, atoms, head: [...pattern.head, ...names.values()] },
    presets: Object.fromEntries(Array.from(names, ([term, name]) => [name, term])),
  };
}

function inGoals(
  { variables, bag, terms }: PatternUnion,
  weight: number,
  presets: GoalQuery['presets'],
): DecomposedPattern {
  const isShown = (_: Slot, at: number): boolean => !presets?.[variables[at]];
  // Reformulation may have bound an open variable. The term then serves only if that is the query's own constant.
  const agrees = (slot: Slot, at: number): boolean => isVariable(slot) || (presets?.[variables[at]] ?? slot) === slot;
  return {
    variables: variables.filter(isShown),
    distinct: !bag,
    terms: terms
      .filter(({ head }) => head.every(agrees))
      .map((term) => ({
        head: term.head.filter(isShown),
        goals: connectedParts(term, MAX_GRAPH_ATOMS).map((part) => ({
          ...part,
          weight,
          bag,
          ...(presets && { presets }),
        })),
      })),
  };
}

export function decompose(
  workload: readonly WorkloadQuery[],
  schema: RdfsSchema,
  reasoning: Reasoning,
): DecomposedWorkload {
  let size = 0n;
  const unionOf = (pattern: Pattern): PatternUnion | undefined => {
    if (reasoning !== 'PRE_REFORMULATION') return asWritten(pattern);
    const found = preReformulated(pattern, schema, size > MAX_PRE_REFORMULATION_TERMS ? 0 : undefined);
    size += found.size;
    return found.union;
  };
  const decomposed = workload.map(({ query, weight }) =>
    query.patterns.map(opened).flatMap(({ pattern, presets }) => {
      const union = unionOf(pattern);
      return union ? [inGoals(union, weight, presets)] : [];
    }),
  );
  if (size > MAX_PRE_REFORMULATION_TERMS) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `Pre-reformulation turns this workload into ${size} conjunctive queries, and the limit is ` +
        `${MAX_PRE_REFORMULATION_TERMS}. Use post-reformulation, which gives the same answers.`,
    );
  }
  return decomposed;
}

import type { Pattern, WorkloadQuery } from '../../query/algebra/algebra.js';
import { MAX_GRAPH_ATOMS } from '../../query/coded/atom-graph.js';
import {
  type ConjunctiveQuery,
  conjunctiveQuery,
  type Slot,
  type Variable,
  variablesOf,
} from '../../query/conjunctive.js';
import { connectedParts } from '../../query/connected-parts.js';
import { minimize } from '../../query/containment.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { flatten } from '../../reformulation/flat.js';
import type { Reasoning } from '../settings.js';

/** Conjunctive queries in a whole pre-reformulated workload. */
const MAX_PRE_REFORMULATION_TERMS = 5_000;

/** A connected conjunctive query that the search finds a rewriting for. */
export interface GoalQuery extends ConjunctiveQuery {
  readonly weight: number;
  /** Whether its rewriting must give each row as often as its body does. */
  readonly bag: boolean;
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

function asUnion(
  variables: readonly Variable[],
  terms: readonly ConjunctiveQuery[],
  bag: boolean,
  weight: number,
): DecomposedPattern {
  return {
    variables,
    distinct: !bag,
    terms: terms.map((term) => ({
      head: term.head,
      goals: connectedParts(bag ? term : minimize(term), MAX_GRAPH_ATOMS).map((part) => ({ ...part, weight, bag })),
    })),
  };
}

export function decompose(
  workload: readonly WorkloadQuery[],
  schema: RdfsSchema,
  reasoning: Reasoning,
): DecomposedWorkload {
  const asWritten = ({ head, atoms, bag }: Pattern, weight: number): DecomposedPattern =>
    asUnion(head, [conjunctiveQuery(head, atoms)], bag, weight);
  if (reasoning !== 'PRE_REFORMULATION') {
    return workload.map(({ query, weight }) => query.patterns.map((pattern) => asWritten(pattern, weight)));
  }

  let size = 0n;
  const decomposed = workload.map(({ query, weight }) =>
    query.patterns.map((pattern) => {
      // A match that two terms derive counts once, so a bag is the projection of a set union over every variable.
      const variables = pattern.bag ? variablesOf(pattern.atoms) : pattern.head;
      const maxTerms = size > MAX_PRE_REFORMULATION_TERMS ? 0 : MAX_PRE_REFORMULATION_TERMS;
      const union = flatten(conjunctiveQuery(variables, pattern.atoms), schema, { minimal: true, maxTerms });
      size += union.size;
      const terms = union.terms ?? [];
      const isUnchanged = terms.length === 1 && terms[0].atoms.join(' ') === pattern.atoms.join(' ');
      return isUnchanged ? asWritten(pattern, weight) : asUnion(variables, terms, false, weight);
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

import { type ConjunctiveQuery, freshVariables, type Slot, type Variable } from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { LocalNames } from './atom.js';
import type { AtomUnion, FactoredQuery } from './factored.js';
import { unionOfAtom } from './union-cache.js';

/**
 * A union for each atom, no two of which share a local variable. `minimal` drops contained branches and, unless matches
 * are `counted`, the variables that nothing else uses. Local variables also differ from those `taken`.
 */
export function atomUnions(
  { head, atoms, nonLiteral }: ConjunctiveQuery,
  schema: RdfsSchema,
  { minimal, counted, taken = [] }: { minimal: boolean; counted: boolean; taken?: readonly Slot[] },
): AtomUnion[] {
  const fresh = freshVariables([...taken, ...head, ...atoms.flat()]);
  return atoms.map((atom, index) => {
    const locals: LocalNames = [fresh('any'), fresh('any'), fresh('any')];
    const isNeeded = (variable: Variable): boolean =>
      counted || head.includes(variable) || atoms.some((other, place) => place !== index && other.includes(variable));
    return unionOfAtom({ atom, nonLiteral, kept: minimal ? atom.filter(isNeeded) : undefined }, schema, locals);
  });
}

/** The query whose rows on the data as it is are those of `query` on the saturated data (Theorem 4.2). */
export function factorize(query: ConjunctiveQuery, schema: RdfsSchema, counted: boolean): FactoredQuery {
  return { head: query.head, unions: atomUnions(query, schema, { minimal: true, counted }), counted };
}

import { type Atom, type ConjunctiveQuery, conjunctiveQuery, isVariable, variablesOf } from './conjunctive.js';

/**
 * Splits a query into connected parts of at most `maxAtoms` atoms, whose natural join is the query, duplicates included.
 * A part's head is what the query's head or another part needs of it. An atom with no variable is a part of its own.
 */
export function connectedParts(query: ConjunctiveQuery, maxAtoms: number): ConjunctiveQuery[] {
  const parts: ConjunctiveQuery[] = [];
  const remaining = new Set<Atom>(query.atoms);
  for (const seed of remaining) {
    const members = new Set([seed]);
    for (const member of members) {
      remaining.delete(member);
      for (const atom of remaining) {
        if (members.size < maxAtoms && atom.some((slot) => isVariable(slot) && member.includes(slot)))
          members.add(atom);
      }
    }
    const atoms = query.atoms.filter((atom) => members.has(atom));
    const needed = new Set([...query.head, ...query.atoms.filter((atom) => !members.has(atom)).flat()]);
    const head = variablesOf(atoms).filter((variable) => needed.has(variable));
    parts.push(conjunctiveQuery(head, atoms, query.nonLiteral));
  }
  return parts;
}

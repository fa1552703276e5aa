import { canonicalOrder } from './coded/canonical-order.js';
import { TermCodes } from './coded/coded.js';
import { atomText, type ConjunctiveQuery, isVariable, substitute, variablesOf } from './conjunctive.js';

/** Equal for two queries exactly when they differ only in the names of variables and the order of atoms. */
export function canonicalKey(query: ConjunctiveQuery): string {
  const terms = new TermCodes();
  for (const slot of query.atoms.flat().sort()) if (!isVariable(slot)) terms.codeOf(slot);
  const colours = variablesOf(query.atoms).map(
    (name) => (query.head.indexOf(name) + 1) * 2 + Number(query.nonLiteral.includes(name)),
  );
  const { order } = canonicalOrder({ ...terms.encode(query), flags: colours });
  const atoms = order.map((index) => query.atoms[index]);
  const variables = variablesOf(atoms);
  const renamed = substitute({ ...query, atoms }, (slot) => (isVariable(slot) ? `?${variables.indexOf(slot)}` : slot));
  const body = renamed.atoms.map((atom) => atomText(atom));
  return [renamed.head, body, renamed.nonLiteral.toSorted()].map((slots) => slots.join(' ')).join('\n');
}

/** Keeps the first of each kind. */
export function distinctUpToRenaming(queries: Iterable<ConjunctiveQuery>): ConjunctiveQuery[] {
  const kept = new Map<string, ConjunctiveQuery>();
  for (const query of queries) {
    const key = canonicalKey(query);
    if (!kept.has(key)) kept.set(key, query);
  }
  return [...kept.values()];
}

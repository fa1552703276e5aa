import fc from 'fast-check';
import { graphs } from './arbitraries.js';

const few = graphs.chain((triples) => fc.shuffledSubarray(triples, { maxLength: Math.min(5, triples.length) }));

/** `picks` choose among the triples that are there, since a random triple seldom is. */
export const edits = fc.record({ insert: few, others: few, picks: fc.array(fc.nat(), { maxLength: 5 }) });

/** The triples to insert and remove, and those that there are afterwards. */
export function applyEdit(before, { insert, others, picks }) {
  const remove = [...others, ...picks.flatMap((pick) => before.slice(pick % before.length).slice(0, 1))];
  const after = new Map(before.map((triple) => [triple.join(' '), triple]));
  for (const triple of remove) after.delete(triple.join(' '));
  for (const triple of insert) after.set(triple.join(' '), triple);
  return { insert, remove, triples: [...after.values()] };
}

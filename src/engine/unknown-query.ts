import { InputError } from '../rdf/input-error.js';

const NAMES_SHOWN = 20;
const CHARACTERS_COMPARED = 100;

/** Levenshtein's distance, ignoring case. */
function distance(first: string, second: string): number {
  const [from, to] = [first, second].map((name) => name.slice(0, CHARACTERS_COMPARED).toLowerCase());
  let above = Array.from({ length: to.length + 1 }, (_, at) => at);
  for (let i = 0; i < from.length; i++) {
    const line = [i + 1];
    for (let j = 0; j < to.length; j++) {
      line.push(Math.min(line[j] + 1, above[j + 1] + 1, above[j] + (from[i] === to[j] ? 0 : 1)));
    }
    above = line;
  }
  return above[to.length];
}

function listed(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(', ');
}

function alternatives(asked: string, names: readonly string[]): string {
  if (names.length === 0) return 'It has no queries.';
  if (names.length <= NAMES_SHOWN) return `It has ${listed(names)}.`;
  const nearest = names
    .map((name) => ({ name, edits: distance(asked, name) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, NAMES_SHOWN);
  return `The nearest of its ${names.length} queries are ${listed(nearest.map(({ name }) => name))}.`;
}

export function unknownQuery(asked: string, names: readonly string[]): InputError {
  // A caller in plain JavaScript may pass anything.
  const name = String(asked);
  return new InputError('NOT_FOUND', `The view set has no query ${JSON.stringify(name)}. ${alternatives(name, names)}`);
}

import { isBlank } from '../../rdf/term.js';
import { mix } from '../coded/hash.js';
import type { Slot } from '../conjunctive.js';
import { isName, type Outline, type Part } from './outline.js';

/** Each lets a variable see one triple pattern further. */
const ROUNDS = 4;
const [CONSTANT, VARIABLE, BLANK] = [1, 2, 3];

/**
 * A number for each part, by colour refinement. It is blind to names, constants and free orders, so parts that can be
 * paired have the same one. Equal numbers prove nothing.
 */
export type Fingerprints = (part: Part) => number;

function hashText(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

export function fingerprintsOf(outline: Outline): Fingerprints {
  const prints = new Map<Part, number>();
  const labels = new Map<string, number>();
  const printOf = (part: Part): number => {
    if (typeof part === 'string' && !isName(part, outline)) return CONSTANT;
    return prints.get(part) ?? (isBlank(part as Slot) ? BLANK : VARIABLE);
  };
  const upwards = (part: Part): number => {
    if (typeof part === 'string') return printOf(part);
    const label = labels.get(part.label) ?? hashText(part.label);
    labels.set(part.label, label);
    let print = label;
    for (const inner of part.parts) {
      print = part.isUnordered ? (print + mix(label, upwards(inner))) | 0 : mix(print, upwards(inner));
    }
    prints.set(part, print);
    return print;
  };
  const downwards = (part: Part, place: number, places: Map<Slot, number>): void => {
    const here = mix(place, printOf(part));
    if (typeof part === 'string') places.set(part, ((places.get(part) ?? 0) + here) | 0);
    else for (const [at, inner] of part.parts.entries()) downwards(inner, mix(here, part.isUnordered ? 0 : at), places);
  };

  upwards(outline.root);
  for (let round = 0; round < ROUNDS; round++) {
    const places = new Map<Slot, number>();
    downwards(outline.root, 0, places);
    for (const [slot, print] of places) prints.set(slot, print);
    upwards(outline.root);
  }
  return printOf;
}

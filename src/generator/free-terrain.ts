import { iri, type Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import type { Label } from './data-graph.js';
import type { Terrain } from './terrain.js';

const NAMESPACE = 'http://example.org/';
const PROPERTIES = 100;
const CLASSES = 20;
const RESOURCES = 1000;

const TYPE: Label = 0;
const LINKS: readonly Label[] = Array.from({ length: PROPERTIES }, (_, at) => 2 * (at + 1));
/** rdf:type is drawn ten times as often as any other property. */
const LABELS: readonly Label[] = [...LINKS, ...Array<Label>(10).fill(TYPE)];

function numbered(stem: string, number: number): Term {
  return iri(`${NAMESPACE}${stem}${number}`);
}

/** A graph in which every resource has every property, with any value. Classes have negative numbers. */
export const FREE_TERRAIN: Terrain = {
  start: (random) => random.below(RESOURCES),
  labelsAt: () => LABELS,
  follow: (_, label, random) => (label === TYPE ? ~random.below(CLASSES) : random.below(RESOURCES)),
  labelsBetween: () => LINKS,
  isEntity: (node) => node >= 0,
  isIdentifying: () => false,
  termOf: (node) => (node < 0 ? numbered('Class', -node) : numbered('resource', node + 1)),
  propertyOf: (label) => (label === TYPE ? RDF_TYPE : numbered('property', label / 2)),
  hasFewMatches: () => true,
};

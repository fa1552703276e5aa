import { isLiteral } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import { type DataGraph, inverse } from './data-graph.js';
import { countMatches } from './match-count.js';
import type { Terrain } from './terrain.js';

const LEAST_MATCH_LIMIT = 10_000;

/** A query may have as many matches as the data has triples, so that materializing it stays within reach. */
export function matchLimit(graph: DataGraph): number {
  return Math.max(LEAST_MATCH_LIMIT, graph.tripleCount);
}

/** Draws a property first and a triple second, so that one huge property does not fill every query. */
export function dataTerrain(graph: DataGraph): Terrain {
  const sources = [...graph.sources.values()];
  const classes = new Set(graph.sources.get(inverse(2 * graph.terms.indexOf(RDF_TYPE))));
  const limit = matchLimit(graph);
  return {
    start: (random) => random.pick(random.pick(sources)),
    labelsAt: (node) => graph.labelsAt(node),
    follow: (node, label, random) =>
      graph.target(graph.firstEdge(node, label) + random.below(graph.degree(node, label)), label),
    labelsBetween: (from, to) => graph.labelsAt(from).filter((label) => graph.has(from, label, to)),
    isEntity: (node) => !isLiteral(graph.terms[node]) && !classes.has(node),
    isIdentifying: ({ label, to }) => graph.degree(to, inverse(label)) === 1,
    termOf: (node) => graph.terms[node],
    propertyOf: (label) => graph.terms[label >> 1],
    hasFewMatches: (sketch) => countMatches(graph, sketch, limit) <= limit,
  };
}

import { unescapeText } from '../../rdf/escapes.js';

/** Has no triples in any store. */
export const ABSENT_GRAPH = 'urn:x-viewsmith:absent-graph';

/** A string, which is passed over, or the start of a GRAPH clause as the printers write it. */
const CLAUSE = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=\s)GRAPH (?:<([^>]*)>|(?=\?))/g;

/**
 * Keeps the GRAPH clauses of a printed query within some graphs, if any are given. `namedGraphs` are to be sent as
 * `named-graph-uri`. A clause that names another graph gets an absent one that is among them, because Virtuoso 7.2 may
 * miscount such a clause, or crash.
 */
export function confined(sparql: string, graphs: readonly string[]): { sparql: string; namedGraphs: string[] } {
  if (graphs.length === 0) return { sparql, namedGraphs: [] };
  let [hasClause, needsAbsent] = [false, false];
  const kept = sparql.replace(CLAUSE, (found: string, graph: string | undefined) => {
    hasClause ||= found[0] !== '"';
    if (graph === undefined || graphs.includes(unescapeText(graph))) return found;
    needsAbsent = true;
    return `GRAPH <${ABSENT_GRAPH}>`;
  });
  return { sparql: kept, namedGraphs: hasClause ? [...graphs, ...(needsAbsent ? [ABSENT_GRAPH] : [])] : [] };
}

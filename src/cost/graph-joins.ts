import { AtomGraph, membersOf } from '../query/coded/atom-graph.js';
import { type CodedQuery, codeAt, DEFAULT_GRAPH, GRAPH } from '../query/coded/coded.js';

/**
 * The query to estimate in the place of one with named graphs. Triples that share a node mostly lie in the same graph, so
 * joining them on the graph too removes few matches, where chance would leave one in as many as there are graphs. Of
 * atoms that are joined by their nodes, one keeps a graph's variable, and the others get hidden variables of their own.
 */
export function withoutImpliedGraphJoins(query: CodedQuery): CodedQuery {
  if (query.arity <= GRAPH) return query;
  const { arity } = query;
  const [codes, flags] = [[...query.codes], [...query.flags]];
  const byNodes = new AtomGraph({
    arity,
    flags,
    codes: codes.map((code, index) => (index % arity === GRAPH ? DEFAULT_GRAPH : code)),
  });
  for (let rest = byNodes.all; rest !== 0; ) {
    const joined = byNodes.component(rest, rest);
    rest &= ~joined;
    const kept = new Set<number>();
    // In the order of their properties, so that the order in which they are written does not matter.
    for (const atom of membersOf(joined).sort((a, b) => codeAt(query, a, 1) - codeAt(query, b, 1))) {
      const graph = codeAt(query, atom, GRAPH);
      const standsOnce = graph < 0 && query.codes.indexOf(graph, atom * arity) === atom * arity + GRAPH;
      if (standsOnce && kept.has(graph)) codes[atom * arity + GRAPH] = ~(flags.push(0) - 1);
      kept.add(graph);
    }
  }
  return { arity, codes, flags };
}

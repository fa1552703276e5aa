import { type Answer, bareName, givesGraph, TRIPLE_COLUMNS } from '../engine/results/answer.js';
import type { Operation, Query } from '../query/algebra/algebra.js';
import { graphVariablesOf } from '../query/algebra/lists.js';
import { graphOf, isVariable, type Slot } from '../query/conjunctive.js';
import { InputError } from '../rdf/input-error.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { isBlank, isIri, isLiteral, type Term, toRdfJs } from '../rdf/term.js';
import type { Solution } from '../sources/endpoint/results.js';
import { mergedGraphs } from '../sources/sparql/path-graphs.js';
import { reformulated } from '../sources/sparql/query-printer.js';

/** Looks for a literal value of a property that a path follows backwards. See `invertedProperties`. */
export interface Premise {
  readonly property: Term;
  readonly select: string;
}

/** A query of any form as a SELECT, whose results all stores write alike, and what makes its answer of them. */
export interface ForwardedQuery extends Pick<Query, 'form' | 'variables' | 'template'> {
  readonly select: string;
  /** The IRIs in the FROM clauses of `select`. */
  readonly merged: readonly string[];
  /** `select` is exact only if the store has no row for any of these. */
  readonly premises: readonly Premise[];
}

const STORES_DIFFER =
  'It has GRAPH with a variable around more than a join of triple patterns, such as a path, a transitive property, MINUS or a subquery, ' +
  'and stores let those run across graphs. Name the graph, or add the query to the workload.';

function premiseOf(property: Term, inNamedGraphs: boolean): Premise {
  const triple = `?s ${property} ?o`;
  const where = inNamedGraphs ? `{ ${triple} } UNION { GRAPH ?g { ${triple} } }` : triple;
  return { property, select: `SELECT ?o WHERE { ${where} FILTER (isLiteral(?o)) } LIMIT 1` };
}

/** Throws `InputError` for a query that a store cannot be trusted to answer exactly. */
export function forwardedQuery(query: Query, schema: RdfsSchema): ForwardedQuery {
  const { form, variables, template } = query;
  const input = query.root.type === 'project' ? query.root.input : query.root;
  const root: Operation = form === 'ASK' ? { type: 'slice', offset: 0, limit: 1, input } : query.root;
  const { sparql, inverted, unfolded } = reformulated({ ...query, form: 'SELECT', root }, schema);
  if (graphVariablesOf(unfolded).length > 0) throw new InputError('UNSUPPORTED', STORES_DIFFER);
  const readsNamedGraphs = query.patterns.some(({ atoms }) => atoms.some(graphOf));
  return {
    form,
    variables,
    template,
    premises: inverted.map((property) => premiseOf(property, readsNamedGraphs)),
    select: sparql,
    merged: mergedGraphs(unfolded).map((graph) => toRdfJs(graph).value),
  };
}

/** SPARQL 1.1, Section 16.2. The store's blank nodes get a prefix, so that none meets one of the template. */
function triplesOf({ template }: ForwardedQuery, solutions: readonly Solution[]): Term[][] {
  const blanks = [...new Set(template.flat().filter(isBlank))];
  const triples = new Map<string, Term[]>();
  for (const [row, solution] of solutions.entries()) {
    const termFor = (slot: Slot): Term | undefined => {
      if (isVariable(slot)) return solution[slot]?.replace(/^_:/, '_:s');
      return isBlank(slot) ? `_:t${row}_${blanks.indexOf(slot)}` : slot;
    };
    for (const atom of template) {
      const [subject, predicate, object] = atom.map(termFor);
      if (!subject || !predicate || !object || isLiteral(subject) || !isIri(predicate)) continue;
      triples.set(`${subject} ${predicate} ${object}`, [subject, predicate, object]);
    }
  }
  return [...triples.values()];
}

export function answerOf(query: ForwardedQuery, solutions: readonly Solution[]): Answer {
  const { form, variables } = query;
  if (givesGraph(query)) return { form, variables: TRIPLE_COLUMNS.map(bareName), rows: triplesOf(query, solutions) };
  const rows = solutions.map((solution) => variables.map((name) => solution[name] ?? null));
  return { form, variables: variables.map(bareName), rows };
}

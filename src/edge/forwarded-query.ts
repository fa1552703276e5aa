import { type Answer, bareName, givesGraph, TRIPLE_COLUMNS } from '../engine/results/answer.js';
import type { Operation, Query } from '../query/algebra/algebra.js';
import { isVariable, type Slot } from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { isBlank, isIri, isLiteral, type Term } from '../rdf/term.js';
import type { Solution } from '../sources/endpoint/results.js';
import { printReformulation } from '../sources/sparql/query-printer.js';

/** A query of any form as a SELECT, whose results all stores write alike, and what makes its answer of them. */
export interface ForwardedQuery extends Pick<Query, 'form' | 'variables' | 'template'> {
  readonly select: string;
}

export function forwardedQuery(query: Query, schema: RdfsSchema): ForwardedQuery {
  const { form, variables, template } = query;
  const input = query.root.type === 'project' ? query.root.input : query.root;
  const root: Operation = form === 'ASK' ? { type: 'slice', offset: 0, limit: 1, input } : query.root;
  return { form, variables, template, select: printReformulation({ ...query, form: 'SELECT', root }, schema) };
}

/** SPARQL 1.1, Section 16.2. The store's blank nodes get a prefix, so that none meets one of the template. */
function graphOf({ template }: ForwardedQuery, solutions: readonly Solution[]): Term[][] {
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
  if (givesGraph(query)) return { form, variables: TRIPLE_COLUMNS.map(bareName), rows: graphOf(query, solutions) };
  const rows = solutions.map((solution) => variables.map((name) => solution[name] ?? null));
  return { form, variables: variables.map(bareName), rows };
}

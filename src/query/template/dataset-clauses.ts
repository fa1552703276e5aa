import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { checkIri } from '../../rdf/term.js';
import { expand } from '../syntax/query-text.js';
import { type Token, tokensOf } from './scan.js';

/** The IRIs of a request's `default-graph-uri` and `named-graph-uri` parameters. */
export interface RequestDataset {
  readonly defaultGraphs: readonly string[];
  readonly namedGraphs: readonly string[];
}

const DATASET_PARAMETERS = { defaultGraphs: 'default-graph-uri', namedGraphs: 'named-graph-uri' } as const;

const FORMS = /^(?:select|construct|describe|ask)$/i;
/** What may come first after the place of the dataset clauses. A DESCRIBE needs no WHERE. */
const AFTER_CLAUSES = /^(?:where|\{|group|having|order|limit|offset|values)$/i;

/** Undefined if the request names no graph. Query forms send an empty parameter, which names none. */
export function datasetIn(fields: readonly (readonly [name: string, value: string])[]): RequestDataset | undefined {
  const [defaultGraphs, namedGraphs] = Object.values(DATASET_PARAMETERS).map((parameter) =>
    fields.flatMap(([name, value]) => (name === parameter && value !== '' ? value : [])),
  );
  return defaultGraphs.length + namedGraphs.length > 0 ? { defaultGraphs, namedGraphs } : undefined;
}

/** The reverse of `datasetIn`. */
export function datasetFields({ defaultGraphs, namedGraphs }: RequestDataset): [name: string, value: string][] {
  return [
    ...defaultGraphs.map((graph): [string, string] => [DATASET_PARAMETERS.defaultGraphs, graph]),
    ...namedGraphs.map((graph): [string, string] => [DATASET_PARAMETERS.namedGraphs, graph]),
  ];
}

/** The tokens that name the graphs of FROM and FROM NAMED, and where each clause starts. */
function clausesIn(tokens: readonly Token[]): { start: number; graph: Token }[] {
  return tokens.flatMap(({ text, start }, at) => {
    if (text.toLowerCase() !== 'from') return [];
    const graph = tokens[tokens[at + 1]?.text.toLowerCase() === 'named' ? at + 2 : at + 1];
    return graph && /^[<?$]|:/.test(graph.text) ? [{ start, graph }] : [];
  });
}

/** Where a variable stands for the graph of a dataset clause, which SPARQL's grammar does not allow. */
export function variablesAfterFrom(expanded: string): Token[] {
  if (!/from\s*(?:named\s*)?[?$#]/i.test(expanded)) return [];
  return clausesIn([...tokensOf(expanded)]).flatMap(({ graph }) => (/^[?$]./.test(graph.text) ? graph : []));
}

/** The offset at which dataset clauses end. */
function endOfClauses(tokens: readonly Token[], length: number): number {
  const form = tokens.findIndex(({ text }) => FORMS.test(text));
  if (form < 0) return length;
  const hasTemplate = tokens[form].text.toLowerCase() === 'construct' && tokens[form + 1]?.text === '{';
  let depth = hasTemplate ? 1 : 0;
  for (const { text, start } of tokens.slice(form + 1 + depth)) {
    if (depth === 0 && AFTER_CLAUSES.test(text)) return start;
    if (text === '(' || text === '{') depth++;
    if (text === ')' || text === '}') depth--;
  }
  return length;
}

function clauseFor(keyword: string, parameter: string, graph: string): string {
  try {
    return `${keyword} <${checkIri(graph)}> `;
  } catch {
    throw new InputError('INVALID_VALUE', `${parameter} must be an absolute IRI, and ${excerpt(graph)} is none.`);
  }
}

/**
 * The query with the request's dataset in the place of its own, as Section 2.1.4 of the SPARQL 1.1 Protocol asks. As
 * FROM clauses, the graphs take part in templates, plans and logs like any others. Throws `InputError`.
 */
export function withDataset(sparql: string, { defaultGraphs, namedGraphs }: RequestDataset): string {
  const clauses = [
    ...defaultGraphs.map((graph) => clauseFor('FROM', DATASET_PARAMETERS.defaultGraphs, graph)),
    ...namedGraphs.map((graph) => clauseFor('FROM NAMED', DATASET_PARAMETERS.namedGraphs, graph)),
  ];
  const text = expand(sparql);
  const tokens = [...tokensOf(text)];
  const end = endOfClauses(tokens, text.length);
  const parts: string[] = [];
  let copied = 0;
  for (const { start, graph } of clausesIn(tokens).filter((clause) => clause.start < end)) {
    const after = graph.start + graph.text.length;
    // The line breaks stay, so that an error is reported on the line where it was written.
    parts.push(text.slice(copied, start), text.slice(start, after).replace(/[^\r\n]/g, ' '));
    copied = after;
  }
  // The text may end in a comment.
  return [...parts, text.slice(copied, end), end === text.length ? '\n' : ' ', ...clauses, text.slice(end)].join('');
}

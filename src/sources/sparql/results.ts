import { JSONParser } from '@streamparser/json';
import { checkCharacters } from '../../rdf/escapes.js';
import { iri, literal, type Term } from '../../rdf/term.js';

/** Keyed by variables, with their question marks. */
export type Solution = Readonly<Record<string, Term>>;

/** Reading stops here, as if the server had cut the result. Callers cope with that anyway. */
const MAX_RESPONSE_BYTES = 64 * 2 ** 20;

/** Labels such as Virtuoso's `nodeID://b1` are not N-Triples. Different labels stay different. */
function blankNode(label: string): Term {
  return `_:${label.replace(/[^A-Za-z0-9]|^$/g, (other) => `_${other ? other.charCodeAt(0).toString(16) : ''}_`)}`;
}

function termOf(binding: Record<string, unknown>): Term {
  const { type, value, datatype, 'xml:lang': language } = binding;
  if (typeof value === 'string' && binding['its:dir'] === undefined) {
    checkCharacters(value);
    if (type === 'uri') return iri(value);
    if (type === 'bnode') return blankNode(value);
    if (type === 'literal' || type === 'typed-literal') {
      return literal(value, { language: String(language ?? ''), datatype: String(datatype ?? '') });
    }
  }
  throw new Error('it holds a value that is not an RDF 1.1 term');
}

function solutionOf(bindings: Record<string, Record<string, unknown>>): Solution {
  const solution: Record<string, Term> = {};
  for (const name in bindings) solution[`?${name}`] = termOf(bindings[name]);
  return solution;
}

/** Reads SPARQL JSON results as they arrive. Throws if the document ends early or anything follows it. */
export async function readSolutions(body: AsyncIterable<Uint8Array>): Promise<Solution[]> {
  const solutions: Solution[] = [];
  const parser = new JSONParser({ paths: ['$.results.bindings.*', '$.results.bindings'], keepStack: false });
  let hasBindings = false;
  parser.onValue = ({ value, key }): void => {
    if (key === 'bindings') hasBindings = Array.isArray(value);
    else solutions.push(solutionOf(value as Parameters<typeof solutionOf>[0]));
  };
  let bytes = 0;
  for await (const chunk of body) {
    parser.write(chunk);
    bytes += chunk.length;
    if (bytes <= MAX_RESPONSE_BYTES) continue;
    if (solutions.length > 0) return solutions;
    throw new Error(`one row takes more than ${MAX_RESPONSE_BYTES / 2 ** 20} MiB`);
  }
  if (!parser.isEnded) throw new Error('the JSON breaks off');
  if (!hasBindings) throw new Error('the JSON holds no SPARQL results');
  return solutions;
}

/** Undefined for anything but a number of zero or more. */
export function numberIn(term: Term | undefined): number | undefined {
  const digits = /^"\+?(\d+(?:\.\d*)?(?:e[+-]?\d+)?)"/i.exec(term ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

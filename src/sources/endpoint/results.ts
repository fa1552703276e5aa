import { JSONParser } from '@streamparser/json';
import { checkCharacters, printable } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { iri, literal, type Term } from '../../rdf/term.js';

/** Keyed by variables, with their question marks. */
export type Solution = Readonly<Record<string, Term>>;

/** Reading stops here, as if the server had cut the result. Callers cope with that anyway. */
const MAX_RESPONSE_BYTES = 64 * 2 ** 20;

/** Labels such as Virtuoso's `nodeID://b1` are not N-Triples. Different labels stay different. */
function blankNode(label: string): Term {
  return `_:${label.replace(/[^A-Za-z0-9]|^$/g, (other) => `_${other ? other.charCodeAt(0).toString(16) : ''}_`)}`;
}

function broken(cause: string): InputError {
  return new InputError('SYNTAX', cause);
}

function membersOf(value: unknown): Record<string, unknown> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw broken('it holds a row or a value that is no JSON object');
}

function termOf(binding: Record<string, unknown>): Term {
  const { type, value } = binding;
  const [datatype, language] = [binding.datatype ?? '', binding['xml:lang'] ?? ''];
  const isText = typeof value === 'string' && typeof datatype === 'string' && typeof language === 'string';
  if (isText && binding['its:dir'] === undefined) {
    checkCharacters(value);
    if (type === 'uri') return iri(value);
    if (type === 'bnode') return blankNode(value);
    if (type === 'literal' || type === 'typed-literal') {
      return literal(value, { language, datatype: checkCharacters(datatype) });
    }
  }
  throw broken('it holds a value that is not an RDF 1.1 term');
}

function solutionOf(bindings: Record<string, unknown>): Solution {
  const solution: Record<string, Term> = {};
  for (const name in bindings) solution[`?${name}`] = termOf(membersOf(bindings[name]));
  return solution;
}

function bindingsParser(): JSONParser {
  const parser = new JSONParser({ paths: ['$.results.bindings.*', '$.results.bindings'], keepStack: false });
  // The library decodes a string in pieces, and its own decoder drops a U+FEFF that starts one.
  const { tokenizer } = parser as unknown as { tokenizer: { bufferedString: { decoder: unknown } } };
  tokenizer.bufferedString.decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  parser.onError = (error): never => {
    throw error instanceof InputError ? error : broken(printable(error.message.slice(0, 200)));
  };
  return parser;
}

/** Reads SPARQL JSON results as they arrive. Throws `InputError` if the document ends early or anything follows it. */
export async function readSolutions(body: AsyncIterable<Uint8Array>): Promise<Solution[]> {
  const solutions: Solution[] = [];
  const parser = bindingsParser();
  let hasBindings = false;
  parser.onValue = ({ value, key }): void => {
    if (key === 'bindings') hasBindings = Array.isArray(value);
    else solutions.push(solutionOf(membersOf(value)));
  };
  let bytes = 0;
  for await (const chunk of body) {
    parser.write(chunk);
    bytes += chunk.length;
    if (bytes <= MAX_RESPONSE_BYTES) continue;
    if (solutions.length > 0) return solutions;
    throw broken(`one row takes more than ${MAX_RESPONSE_BYTES / 2 ** 20} MiB`);
  }
  if (!parser.isEnded) throw broken('the JSON breaks off');
  if (!hasBindings) throw broken('the JSON holds no SPARQL results');
  return solutions;
}

/** Undefined for anything but a number of zero or more. */
export function numberIn(term: Term | undefined): number | undefined {
  const digits = /^"\+?(\d+(?:\.\d*)?(?:e[+-]?\d+)?)"/i.exec(term ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

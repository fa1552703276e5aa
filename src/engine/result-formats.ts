import { isBlank, type Term, toRdfJs } from '../rdf/term.js';
import { XSD } from '../rdf/vocabulary.js';
import type { Answer } from './answer.js';

const CHUNK_CHARACTERS = 65_536;
const XSD_STRING = `${XSD}string`;

type AnswerRow = Answer['rows'][number];

function* chunks(
  opening: string,
  rows: readonly AnswerRow[],
  write: (row: AnswerRow, number: number) => string,
  closing = '',
): Generator<string> {
  let chunk = opening;
  for (let number = 0; number < rows.length; number++) {
    if (chunk.length >= CHUNK_CHARACTERS) {
      yield chunk;
      chunk = '';
    }
    chunk += write(rows[number], number);
  }
  yield chunk + closing;
}

function jsonTerm(term: Term): Record<string, string> {
  const parsed = toRdfJs(term);
  const { value } = parsed;
  if (parsed.termType !== 'Literal') return { type: isBlank(term) ? 'bnode' : 'uri', value };
  if (parsed.language) return { type: 'literal', value, 'xml:lang': parsed.language };
  const datatype = parsed.datatype.value;
  return datatype === XSD_STRING ? { type: 'literal', value } : { type: 'literal', value, datatype };
}

/** SPARQL 1.1 Query Results JSON Format, with one solution a line. */
export function writeJson({ form, variables, rows }: Answer): Iterable<string> {
  if (form === 'ASK') return [`{"head":{},"boolean":${rows.length > 0}}\n`];
  const solution = (row: AnswerRow, number: number): string => {
    const bindings = row.flatMap((term, at) => (term === null ? [] : [[variables[at], jsonTerm(term)]]));
    return `${number === 0 ? '' : ','}\n${JSON.stringify(Object.fromEntries(bindings))}`;
  };
  return chunks(`{"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[`, rows, solution, '\n]}}\n');
}

function csvField(term: Term | null): string {
  if (term === null) return '';
  const value = isBlank(term) ? term : toRdfJs(term).value;
  return /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

/** SPARQL 1.1 Query Results CSV Format. It gives values alone, without kinds, datatypes or languages. */
export function writeCsv({ form, variables, rows }: Answer): Iterable<string> {
  if (form === 'ASK') return [`${rows.length > 0}\r\n`];
  return chunks(`${variables.join(',')}\r\n`, rows, (row) => `${row.map(csvField).join(',')}\r\n`);
}

/** SPARQL 1.1 Query Results TSV Format. Canonical N-Triples terms already have tabs and line ends escaped. */
export function writeTsv({ form, variables, rows }: Answer): Iterable<string> {
  if (form === 'ASK') return [`${rows.length > 0}\n`];
  const header = variables.map((name) => `?${name}`).join('\t');
  return chunks(`${header}\n`, rows, (row) => `${row.map((term) => term ?? '').join('\t')}\n`);
}

/** The graph of a CONSTRUCT or a DESCRIBE. N-Triples is also Turtle. */
export function writeNTriples({ rows }: Answer): Iterable<string> {
  return chunks('', rows, (triple) => `${triple.join(' ')} .\n`);
}

import { isBlank, type Term, toRdfJs } from '../../rdf/term.js';
import { XSD_STRING } from '../../rdf/vocabulary.js';
import type { Answer } from './answer.js';

const CHUNK_CHARACTERS = 65_536;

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

const XML_ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

function xmlText(text: string): string {
  return text.replace(/[&<>"\r]/g, (character) => XML_ESCAPES[character]);
}

function xmlTerm(term: Term): string {
  const { type, value, ...attributes } = jsonTerm(term);
  const opening = Object.entries(attributes).map(([name, text]) => ` ${name}="${xmlText(text)}"`);
  return `<${type}${opening.join('')}>${xmlText(value)}</${type}>`;
}

/** XML 1.0 has no way to write most control characters. */
export function fitsXml({ rows }: Answer): boolean {
  const isUnfit = (term: Term | null): boolean =>
    term !== null && /[\\\uFFFE\uFFFF]/.test(term) && /[^\t\n\r -\uFFFD]/.test(toRdfJs(term).value);
  return !rows.some((row) => row.some(isUnfit));
}

/** SPARQL Query Results XML Format, for an answer that `fitsXml`. */
export function writeXml({ form, variables, rows }: Answer): Iterable<string> {
  const opening = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
  if (form === 'ASK') return [`${opening}<head/>\n<boolean>${rows.length > 0}</boolean>\n</sparql>\n`];
  const names = variables.map(xmlText);
  const head = `<head>${names.map((name) => `<variable name="${name}"/>`).join('')}</head>\n`;
  const binding = (term: Term | null, at: number): string =>
    term === null ? '' : `<binding name="${names[at]}">${xmlTerm(term)}</binding>`;
  const result = (row: AnswerRow): string => `<result>${row.map(binding).join('')}</result>\n`;
  return chunks(`${opening}${head}<results>\n`, rows, result, '</results>\n</sparql>\n');
}

import { unescapeText } from '../../rdf/escapes.js';
import { isBlank, isIri, type Term } from '../../rdf/term.js';
import type { Answer } from './answer.js';

const CHUNK_CHARACTERS = 65_536;

export type AnswerRow = Answer['rows'][number];

/** An answer whose rows need not all be in memory at once. They can be walked more than once. */
export interface Writable extends Pick<Answer, 'form' | 'variables'> {
  readonly rows: Iterable<AnswerRow> & { readonly length: number };
}

export function* chunks(
  opening: string,
  rows: Iterable<AnswerRow>,
  write: (row: AnswerRow, number: number) => string,
  closing = '',
): Generator<string> {
  let chunk = opening;
  let number = 0;
  for (const row of rows) {
    if (chunk.length >= CHUNK_CHARACTERS) {
      yield chunk;
      chunk = '';
    }
    chunk += write(row, number++);
  }
  yield chunk + closing;
}

/** The parts of a term, with the escapes of N-Triples still in them. Those are JSON's too. */
export interface Parts {
  readonly type: 'uri' | 'bnode' | 'literal';
  readonly value: string;
  readonly language?: string;
  readonly datatype?: string;
}

export function partsOf(term: Term): Parts {
  if (isIri(term)) return { type: 'uri', value: term.slice(1, -1) };
  if (isBlank(term)) return { type: 'bnode', value: JSON.stringify(term.slice(2)).slice(1, -1) };
  const end = term.lastIndexOf('"');
  const value = term.slice(1, end);
  if (end === term.length - 1) return { type: 'literal', value };
  return term[end + 1] === '@'
    ? { type: 'literal', value, language: term.slice(end + 2) }
    : { type: 'literal', value, datatype: term.slice(end + 4, -1) };
}

function jsonTerm(term: Term): string {
  const { type, value, language, datatype } = partsOf(term);
  const more = language ? `,"xml:lang":"${language}"` : datatype ? `,"datatype":"${datatype}"` : '';
  return `{"type":"${type}","value":"${value}"${more}}`;
}

/** Writes each bound cell of a row. Rows that come from a join repeat their neighbours' terms, which are written once. */
function cellWriter(write: (term: Term, column: number) => string, separator: string): (row: AnswerRow) => string {
  const [terms, written]: [(Term | undefined)[], string[]] = [[], []];
  return (row) => {
    let cells = '';
    for (let column = 0; column < row.length; column++) {
      const term = row[column];
      if (term === null) continue;
      if (term !== terms[column]) {
        terms[column] = term;
        written[column] = write(term, column);
      }
      cells += cells === '' ? written[column] : separator + written[column];
    }
    return cells;
  };
}

/** SPARQL 1.1 Query Results JSON Format, with one solution a line. */
export function writeJson({ form, variables, rows }: Writable): Iterable<string> {
  if (form === 'ASK') return [`{"head":{},"boolean":${rows.length > 0}}\n`];
  const names = variables.map((name) => JSON.stringify(name));
  const cells = cellWriter((term, column) => `${names[column]}:${jsonTerm(term)}`, ',');
  const solution = (row: AnswerRow, number: number): string => `${number === 0 ? '\n{' : ',\n{'}${cells(row)}}`;
  return chunks(`{"head":{"vars":[${names}]},"results":{"bindings":[`, rows, solution, '\n]}}\n');
}

function csvField(term: Term | null): string {
  if (term === null) return '';
  const value = isBlank(term) ? term : unescapeText(partsOf(term).value);
  return /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

/** SPARQL 1.1 Query Results CSV Format. It gives values alone, without kinds, datatypes or languages. */
export function writeCsv({ form, variables, rows }: Writable): Iterable<string> {
  if (form === 'ASK') return [`${rows.length > 0}\r\n`];
  return chunks(`${variables.join(',')}\r\n`, rows, (row) => `${row.map(csvField).join(',')}\r\n`);
}

/** SPARQL 1.1 Query Results TSV Format. Canonical N-Triples terms already have tabs and line ends escaped. */
export function writeTsv({ form, variables, rows }: Writable): Iterable<string> {
  if (form === 'ASK') return [`${rows.length > 0}\n`];
  const header = variables.map((name) => `?${name}`).join('\t');
  return chunks(`${header}\n`, rows, (row) => `${row.map((term) => term ?? '').join('\t')}\n`);
}

/** The graph of a CONSTRUCT or a DESCRIBE. N-Triples is also Turtle. */
export function writeNTriples({ rows }: Writable): Iterable<string> {
  return chunks('', rows, (triple) => `${triple[0]} ${triple[1]} ${triple[2]} .\n`);
}

const XML_ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Of a part of a term. */
export function xmlText(escaped: string): string {
  return unescapeText(escaped).replace(/[&<>"\r]/g, (character) => XML_ESCAPES[character]);
}

/** A parser reads a tab or a line end in an attribute as a space. */
export function xmlAttribute(name: string, escaped: string | undefined): string {
  if (escaped === undefined) return '';
  return ` ${name}="${xmlText(escaped).replace(/[\t\n]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

function xmlTerm(term: Term): string {
  const { type, value, language, datatype } = partsOf(term);
  return `<${type}${xmlAttribute('xml:lang', language)}${xmlAttribute('datatype', datatype)}>${xmlText(value)}</${type}>`;
}

/** XML 1.0 has no way to write most control characters. */
export function fitsXml({ rows }: Writable): boolean {
  const isUnfit = (term: Term | null): boolean =>
    term !== null && /[\\\uFFFE\uFFFF]/.test(term) && /[^\t\n\r -\uFFFD]/.test(unescapeText(term));
  for (const row of rows) if (row.some(isUnfit)) return false;
  return true;
}

/** SPARQL Query Results XML Format, for an answer that `fitsXml`. */
export function writeXml({ form, variables, rows }: Writable): Iterable<string> {
  const opening = `${XML_DECLARATION}<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n`;
  if (form === 'ASK') return [`${opening}<head/>\n<boolean>${rows.length > 0}</boolean>\n</sparql>\n`];
  const names = variables.map(xmlText);
  const head = `<head>${names.map((name) => `<variable name="${name}"/>`).join('')}</head>\n`;
  const cells = cellWriter((term, column) => `<binding name="${names[column]}">${xmlTerm(term)}</binding>`, '');
  return chunks(
    `${opening}${head}<results>\n`,
    rows,
    (row) => `<result>${cells(row)}</result>\n`,
    '</results>\n</sparql>\n',
  );
}

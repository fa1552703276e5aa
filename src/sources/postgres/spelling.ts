import { GRAPH } from '../../query/coded/coded.js';
import { XSD } from '../../rdf/vocabulary.js';
import { quoteValue } from '../sql/quote.js';

// PostgreSQL's regular expressions for terms in N-Triples syntax. Classes list ASCII alone, whatever the encoding.
const { raw } = String;
const HEX = '[0-9A-Fa-f]';
const SHORT_ESCAPE = raw`\\(?:u|U0000)(?:00[89A-Fa-f]${HEX}|0[1-9A-Fa-f]${HEX}{2}|[1-9A-CEFa-cef]${HEX}{3}|[Dd][0-7]${HEX}{2})`;
const LONG_ESCAPE = raw`\\U00(?:0[1-9A-Fa-f]|10)${HEX}{4}|\\u[Dd][89ABab]${HEX}{2}\\u[Dd][C-Fc-f]${HEX}{2}`;
const NON_ASCII_ESCAPE = `${SHORT_ESCAPE}|${LONG_ESCAPE}`;
const IRI_CHARACTER = raw`[^\x01-\x20<>"{}|^\x60\\]`;
const STRING_CHARACTER = raw`[^\x01-\x1F\x7F"\\]|\\[btnfr"\\]|\\u00(?:0[0-7BEF]|1[0-9A-F]|7F)`;
const LABEL_START = raw`(?:\w|[^\x01-\x7F])`;
const BLANK_NODE = `_:${LABEL_START}(?:[.]*(?:${LABEL_START}|-))*`;
const STRING_TYPE = `^^<${XSD}string>`;

/** For the subject, the predicate, the object and the graph. */
function grammar(escapes: string, inStrings: string, letters: string): string[] {
  const iri = `<[A-Za-z][A-Za-z0-9+.-]*:(?:${IRI_CHARACTER}${escapes})*>`;
  const language = `@[${letters}]+(?:-[${letters}0-9]+)*`;
  const literal = raw`"(?:${STRING_CHARACTER}${escapes}${inStrings})*"(?:${language}|\^\^${iri})?`;
  return [[iri, BLANK_NODE], [iri], [iri, BLANK_NODE, literal], [iri, BLANK_NODE]].map(
    (kinds) => `^(?:${kinds.join('|')})$`,
  );
}

const CANONICAL = grammar('', '', 'a-z');
const READABLE = grammar(`|${NON_ASCII_ESCAPE}`, raw`|\t`, 'A-Za-z');

function hasStringType(value: string): string {
  return `${value} LIKE ${quoteValue(`%"${STRING_TYPE}`)}`;
}

/** Only a graph may be NULL, which is the default graph. */
function orNoGraph(condition: string, value: string, place: number): string {
  return place === GRAPH ? `(${value} IS NULL OR ${condition})` : condition;
}

/** The condition that a value is a term for that place of a triple, spelled as `Term` prescribes. NULL for a missing one. */
export function isCanonical(value: string, place: number): string {
  return orNoGraph(`(${value} ~ ${quoteValue(CANONICAL[place])} AND NOT ${hasStringType(value)})`, value, place);
}

/** The condition that `canonical` turns a value into a term for that place of a triple. NULL for a missing one. */
export function isReadable(value: string, place: number): string {
  return orNoGraph(`${value} ~ ${quoteValue(READABLE[place])}`, value, place);
}

/** `unistr` undoes numeric escapes and halves double backslashes, so the backslashes that must stay are doubled first. */
function unescaped(value: string): string {
  const escapes = quoteValue(raw`(\\(?:u(?!00[0-7])|U))|(\\)(\\?)`);
  return `unistr(regexp_replace(${value}, ${escapes}, ${quoteValue(raw`\1\2\2\3\3`)}, 'g'))`;
}

/** The one spelling of a readable value. The cheap tests come first, since few values need any work. */
export function canonical(value: string, place: number): string {
  const text = `CASE WHEN strpos(${value}, chr(92)) = 0 THEN ${value} ELSE ${unescaped(value)} END`;
  if (place !== 2) return text;
  const literal = `replace(${text}, chr(9), ${quoteValue(raw`\t`)})`;
  const tag = `split_part(${value}, '"', -1)`;
  return [
    `CASE WHEN NOT starts_with(${value}, '"') THEN ${text}`,
    `WHEN starts_with(${tag}, '@') THEN left(${literal}, -length(${tag})) || lower(${tag})`,
    `WHEN ${hasStringType(value)} THEN left(${literal}, -${STRING_TYPE.length})`,
    `ELSE ${literal} END`,
  ].join(' ');
}

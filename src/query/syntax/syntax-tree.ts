import { AstFactory, completeParseContext, type SparqlQuery, type TermIri } from '@traqula/rules-sparql-1-1';
import { excerpt, printable } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { buildParser, type Parser, UnexpectedToken } from './grammar.js';
import { type Located, spanOf } from './nodes.js';
import type { QueryText } from './query-text.js';

let parser: Parser | undefined;

/** Brackets and comments. Strings, IRIs and escaped characters are matched to skip what only looks like those. */
const LEXEMES = /("""|'''|"|')(?:\\.|[^\\])*?(?:\1|\\?$)|<[^<>\s]*>|#[^\r\n]*\r?|\\.|[{[(]|[}\])]/gs;

function checkDepth(text: QueryText, maxDepth: number): void {
  let depth = 0;
  for (const { 0: token, index } of text.expanded.matchAll(LEXEMES)) {
    if ('}])'.includes(token)) depth--;
    if ('{[('.includes(token) && ++depth > maxDepth) {
      const message = `The query nests brackets more than ${maxDepth} deep (VIEWSMITH_MAX_SPARQL_DEPTH).`;
      throw text.error('LIMIT_EXCEEDED', message, index);
    }
  }
}

const NEGATION = /not(?:[ \t\r\n]|#[^\r\n]*[\r\n])+(exists|in)(?=[\s#({])/;
/** Those of Virtuoso's pragmas that only advise its optimizer. */
const PRAGMA =
  /(?<![\w?$:-])define\s+sql:(?:select-option|table-option|big-data-const|log-enable)\s+(?:"[^"\\]*"|'[^'\\]*'|\d+)/;
const LEXEMES_AND_MORE = new RegExp(`${LEXEMES.source}|${NEGATION.source}|(${PRAGMA.source})`, 'gis');

/**
 * The same query at the same offsets, as Traqula can read it. Its comments run on past a lone CR, and it takes
 * NOT EXISTS and NOT IN for one word each, with a fixed idea of what lies in the middle.
 */
function respaced(sparql: string): string {
  return sparql.replace(LEXEMES_AND_MORE, (lexeme, _quote, negated?: string, pragma?: string) => {
    if (pragma) return ' '.repeat(lexeme.length);
    if (negated) return `${lexeme.slice(0, 3)} ${negated}`.padEnd(lexeme.length);
    return lexeme[0] === '#' ? lexeme.replace('\r', '\n') : lexeme;
  });
}

function expectation(message: string): string {
  const single = /^Expecting --> (\S+) <--/.exec(message)?.[1];
  if (single === '}') return " Expected '}', or a '.' between two patterns.";
  if (single?.length === 1 || single === ':=') return ` Expected '${single}'.`;
  if (message.startsWith('Redundant input')) return ' The query should end before it.';
  if (message.includes('[*]')) return " Expected a variable or '*'.";
  if (message.includes('[StringLiteral1]')) return ' Expected a variable, an IRI or a literal.';
  return message.includes('[IriRef]') ? ' Expected a variable or an IRI.' : '';
}

function unexpectedAt(text: QueryText, offset: number, expected: string): InputError {
  const rest = text.expanded.slice(offset);
  if (/^(?:<<|\{\|)/.test(rest)) return text.error('UNSUPPORTED', 'RDF-star is not supported.', offset);
  const pragma = /^define\s+\w+:[\w-]+/i.exec(rest)?.[0].replace(/\s+/, ' ');
  if (pragma) return text.error('UNSUPPORTED', `Virtuoso's ${excerpt(pragma)} is not supported.`, offset);
  const word = excerpt(/^\S*/.exec(rest)?.[0] || rest[0]);
  const hint = rest[0] === '<' ? " An IRI ends with '>' and holds no space." : expected;
  return text.error('SYNTAX', `Unexpected ${word}.${hint}`, offset);
}

function explain(text: QueryText, error: Error): InputError {
  if (error instanceof RangeError)
    return new InputError('LIMIT_EXCEEDED', 'The query is too long or too deep to parse.');
  if (error instanceof UnexpectedToken) {
    const expected = expectation(error.message);
    if (error.token.image) return unexpectedAt(text, error.token.startOffset, expected);
    return text.error('SYNTAX', `The query ends too early.${expected}`, text.expanded.trimEnd().length);
  }
  const unknown = /^unexpected character: .* at offset: (\d+)/s.exec(error.message);
  if (!unknown) return new InputError('SYNTAX', `${printable(error.message)}.`);
  const offset = Number(unknown[1]);
  if (/["']/.test(text.expanded[offset])) {
    return text.error('SYNTAX', 'This string is not closed on its line, or holds an unknown escape.', offset);
  }
  // What is no valid IRI is read as "less than", and fails somewhere after its bracket.
  const brokenIri = /<[A-Za-z][\w+.-]*:[^<>\n]*$/.exec(text.expanded.slice(Math.max(0, offset - 200), offset));
  if (brokenIri) return unexpectedAt(text, offset - brokenIri[0].length, '');
  // The lexer takes the "a" of "abc" for a keyword, and so fails in the middle of the word.
  const lettersBefore = /[A-Za-z]*$/.exec(text.expanded.slice(Math.max(0, offset - 40), offset))?.[0].length ?? 0;
  return unexpectedAt(text, /\w/.test(text.expanded[offset]) ? offset - lettersBefore : offset, '');
}

/** Reads local names from the text, because Traqula cuts them at their first colon, as in dbr:Category:Art. */
function factoryFor(text: QueryText): AstFactory {
  const factory = new AstFactory();
  const termNamed = factory.termNamed.bind(factory);
  factory.termNamed = ((loc: Located['loc'], value: string, prefix?: string): TermIri => {
    if (prefix === undefined) return termNamed(loc, value);
    const { start = 0, end } = spanOf({ loc });
    return termNamed(loc, text.expanded.slice(start + prefix.length + 1, end), prefix);
  }) as AstFactory['termNamed'];
  return factory;
}

function parse(text: QueryText, skipValidation: boolean): SparqlQuery {
  parser ??= buildParser();
  const context = completeParseContext({ astFactory: factoryFor(text), skipValidation });
  // Every prefix passes here, because Traqula's refusal of an undeclared one has no place. The prologue checks them.
  context.prefixes = new Proxy({}, { get: (): string => '' });
  return parser.queryOrUpdate(respaced(text.expanded), context);
}

/** Traqula's rules on the scope of variables refuse some valid queries, and give no place. The translation has its own. */
const SCOPE_COMPLAINT = /^(?:Variable |Use of ungrouped|Target id|GROUP BY not allowed)/;

/** Traqula's tree of a query or an update, with errors that a person can read. */
export function syntaxTree(text: QueryText, maxDepth: number): SparqlQuery {
  try {
    checkDepth(text, maxDepth);
    try {
      return parse(text, false);
    } catch (error) {
      if (SCOPE_COMPLAINT.test((error as Error).message)) return parse(text, true);
      throw error;
    }
  } catch (error) {
    throw error instanceof InputError ? error : explain(text, error as Error);
  }
}

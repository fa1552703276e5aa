import { XSD } from '../../rdf/vocabulary.js';
import { AFN, FN, type FunctionName, inNamespace, isFunctionName, MATH } from '../algebra/expression.js';

/** Namespaces that applications still write: those of XPath's drafts, and Jena's before it moved to Apache. */
const OLDER_NAMESPACES: readonly (readonly [RegExp, string])[] = [
  [/^http:\/\/www\.w3\.org\/200[345]\/\d\d\/xpath-functions#/, FN],
  [/^http:\/\/jena\.hpl\.hp\.com\/ARQ\/function#/, AFN],
];

/** The algebra has one name for each meaning. Where SPARQL has one, it is that, which every store understands. */
const SYNONYMS: Readonly<Record<string, FunctionName>> = {
  ...inNamespace(FN, {
    not: '!',
    string: `${XSD}string`,
    'string-length': 'strlen',
    substring: 'substr',
    'upper-case': 'ucase',
    'lower-case': 'lcase',
    'starts-with': 'strstarts',
    'ends-with': 'strends',
    contains: 'contains',
    'substring-before': 'strbefore',
    'substring-after': 'strafter',
    'encode-for-uri': 'encode_for_uri',
    matches: 'regex',
    replace: 'replace',
    abs: 'abs',
    ceiling: 'ceil',
    floor: 'floor',
    'current-dateTime': 'now',
    'year-from-dateTime': 'year',
    'year-from-date': 'year',
    'month-from-dateTime': 'month',
    'month-from-date': 'month',
    'day-from-dateTime': 'day',
    'day-from-date': 'day',
    'hours-from-dateTime': 'hours',
    'hours-from-time': 'hours',
    'minutes-from-dateTime': 'minutes',
    'minutes-from-time': 'minutes',
    'seconds-from-dateTime': 'seconds',
    'seconds-from-time': 'seconds',
    'timezone-from-dateTime': 'timezone',
    'timezone-from-date': 'timezone',
    'timezone-from-time': 'timezone',
  } as const),
  ...inNamespace(AFN, {
    now: 'now',
    uuid: 'uuid',
    struuid: 'struuid',
    substring: `${AFN}substr`,
    sqrt: `${MATH}sqrt`,
    pi: `${MATH}pi`,
  } as const),
};

/** The algebra's name for an operator, a keyword in lower case or a bare IRI. Undefined if the engine lacks the function. */
export function functionNamed(written: string): FunctionName | undefined {
  const name = OLDER_NAMESPACES.reduce((text, [older, present]) => text.replace(older, present), written);
  if (isFunctionName(name)) return name;
  return Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : undefined;
}

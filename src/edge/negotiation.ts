import { type Answer, givesGraph } from '../engine/results/answer.js';
import { fitsXml, writeCsv, writeJson, writeNTriples, writeTsv, writeXml } from '../engine/results/formats.js';
import type { QueryForm } from '../query/algebra/algebra.js';
import { Refusal } from './refusal.js';

interface Format {
  readonly type: string;
  write(answer: Answer): Iterable<string>;
}

/** The first is the default. */
const TABLE_FORMATS: readonly Format[] = [
  { type: 'application/sparql-results+json', write: writeJson },
  { type: 'application/sparql-results+xml', write: writeXml },
  { type: 'text/csv', write: writeCsv },
  { type: 'text/tab-separated-values', write: writeTsv },
  { type: 'application/json', write: writeJson },
  { type: 'application/xml', write: writeXml },
];

const GRAPH_FORMATS: readonly Format[] = [
  { type: 'text/turtle', write: writeNTriples },
  { type: 'application/n-triples', write: writeNTriples },
  { type: 'text/plain', write: writeNTriples },
];

interface Range {
  readonly type: string;
  readonly quality: number;
}

function rangesIn(accept: string): Range[] {
  const ranges = accept
    .toLowerCase()
    .replace(/"[^"]*"/g, '')
    .split(',');
  return ranges.map((range) => {
    const [type, ...parameters] = range.split(';').map((part) => part.trim());
    const quality = Number(parameters.find((parameter) => parameter.startsWith('q='))?.slice(2) ?? 1);
    return { type, quality: quality >= 0 ? Math.min(quality, 1) : 0 };
  });
}

/** RFC 9110, Section 12.5.1, best first. Among equals, a named type comes before a wildcard, then the caller's order. */
export function acceptedFormats(accept: string | undefined, form: QueryForm): Format[] {
  const offered = givesGraph({ form }) ? GRAPH_FORMATS : TABLE_FORMATS;
  const ranges = rangesIn(accept?.trim() || '*/*');
  const rated = offered.flatMap((format) => {
    const spellings = [format.type, format.type.replace(/\/.*/, '/*'), '*/*'];
    const places = spellings.map((spelling) => ranges.findIndex(({ type }) => type === spelling));
    const vagueness = places.findIndex((place) => place >= 0);
    const place = places[vagueness];
    return vagueness >= 0 && ranges[place].quality > 0 ? [{ format, vagueness, place, ...ranges[place] }] : [];
  });
  if (rated.length === 0) {
    const types = offered.map(({ type }) => type).join(', ');
    throw new Refusal(406, `The Accept header allows no format of this ${form} query's answer. There are: ${types}.`);
  }
  return rated
    .sort((a, b) => b.quality - a.quality || a.vagueness - b.vagueness || a.place - b.place)
    .map(({ format }) => format);
}

/** The first that can hold the answer exactly. */
export function formatFor(answer: Answer, accepted: readonly Format[]): Format {
  const format = accepted.find(({ write }) => write !== writeXml || fitsXml(answer));
  if (format) return format;
  throw new Refusal(406, 'The answer holds a control character that XML cannot. Ask for JSON, CSV or TSV.');
}

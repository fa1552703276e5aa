import { RecentlyUsed } from '../caching/recently-used.js';
import { givesGraph } from '../engine/results/answer.js';
import {
  fitsXml,
  type Writable,
  writeCsv,
  writeJson,
  writeNTriples,
  writeTsv,
  writeXml,
} from '../engine/results/formats.js';
import { fitsRdfXml, writeJsonLd, writeRdfXml } from '../engine/results/graph-formats.js';
import type { QueryForm } from '../query/algebra/algebra.js';
import { Refusal } from './refusal.js';

export interface Format {
  readonly type: string;
  write(answer: Writable): Iterable<string>;
  /** Absent if it can hold any answer. */
  fits?(answer: Writable): boolean;
}

/** The first is the default. */
const TABLE_FORMATS: readonly Format[] = [
  { type: 'application/sparql-results+json', write: writeJson },
  { type: 'application/sparql-results+xml', write: writeXml, fits: fitsXml },
  { type: 'text/csv', write: writeCsv },
  { type: 'text/tab-separated-values', write: writeTsv },
  { type: 'application/json', write: writeJson },
  { type: 'application/xml', write: writeXml, fits: fitsXml },
];

const GRAPH_FORMATS: readonly Format[] = [
  { type: 'text/turtle', write: writeNTriples },
  { type: 'application/n-triples', write: writeNTriples },
  { type: 'text/plain', write: writeNTriples },
  { type: 'application/rdf+xml', write: writeRdfXml, fits: fitsRdfXml },
  { type: 'application/ld+json', write: writeJsonLd },
  { type: 'application/x-turtle', write: writeNTriples },
  { type: 'text/n3', write: writeNTriples },
  { type: 'text/rdf+n3', write: writeNTriples },
  { type: 'application/xml', write: writeRdfXml, fits: fitsRdfXml },
  { type: 'application/json', write: writeJsonLd },
];

/** An application sends the same few headers all day. */
const rankings = new RecentlyUsed<Format[]>({ entries: 100, size: 100_000 });

function offeredFor(form: QueryForm): readonly Format[] {
  return givesGraph({ form }) ? GRAPH_FORMATS : TABLE_FORMATS;
}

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
function ranked(accept: string | undefined, form: QueryForm): Format[] {
  const offered = offeredFor(form);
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

/** Best first. Throws `Refusal` if there is none. */
export function acceptedFormats(accept: string | undefined, form: QueryForm): Format[] {
  const key = `${form} ${accept ?? ''}`;
  let formats = rankings.get(key);
  if (!formats) {
    formats = ranked(accept, form);
    rankings.set(key, formats, key.length);
  }
  return formats;
}

/** The first that can hold the answer exactly. */
export function formatFor(answer: Writable, accepted: readonly Format[]): Format {
  const format = accepted.find(({ fits }) => !fits || fits(answer));
  if (format) return format;
  const message = givesGraph(answer)
    ? 'The graph holds a control character or a property that RDF/XML cannot. Ask for Turtle or JSON-LD.'
    : 'The answer holds a control character that XML cannot. Ask for JSON, CSV or TSV.';
  throw new Refusal(406, message);
}

/** One that `formatFor` has chosen in another thread. */
export function formatOfType(mediaType: string, form: QueryForm): Format {
  return offeredFor(form).find(({ type }) => type === mediaType) as Format;
}

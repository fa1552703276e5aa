import type { Term } from '../../rdf/term.js';
import { RDF_TYPE } from '../../rdf/vocabulary.js';
import type { Argument } from '../algebra/algebra.js';
import type { Variable } from '../conjunctive.js';
import { type Edit, parameterize } from './parameterize.js';
import { alignment, type ConstantPlace, type Shape, shapeOf, type ValuePlace } from './shape.js';

/** Some libraries invent new variable names for each request. */
const MAX_SPELLINGS = 8;
const MAX_WORD_LENGTH = 30;
export const MAX_SAMPLES = 5;
export const MAX_SAMPLE_CHARACTERS = 1_000;

const STEMS = { operand: 'value', members: 'list' };

/** Values that a parameter has had. The first ones of a query's parameters are from one line. */
export interface Samples {
  readonly parameter: string;
  readonly values: readonly Term[];
}

/** A query as an application calls it. */
export interface NamedQuery {
  readonly name: string;
  readonly sparql: string;
  /** Without their "?". */
  readonly parameters: readonly string[];
}

export interface FoldedQuery extends NamedQuery {
  readonly weight: number;
  readonly samples: readonly Samples[];
  /** Subjects, objects and graphs, classes aside, that were the same in every line. Other requests may well have others. */
  readonly soleValues: readonly Term[];
  /** Its lines under names of their own, if they differ in more than subjects and objects. */
  readonly aliases: readonly NamedQuery[];
}

/** The queries of a family that name their variables alike. */
export interface Spelling {
  count: number;
  readonly sparql: string;
}

/** The last word of an IRI, fit to be a variable's name. */
function wordOf(iri: Term | undefined): string | undefined {
  return iri
    ?.split(/\W+/)
    .findLast((word) => /^[A-Za-z]/.test(word))
    ?.slice(0, MAX_WORD_LENGTH);
}

/** Every place gets a name, so that a parameter's does not depend on which other places vary. */
function namesOf(places: readonly (ConstantPlace | ValuePlace)[], variables: readonly Variable[]): Variable[] {
  const taken = new Set(variables);
  return places.map((place) => {
    const { role } = place;
    const stem = `?${role === 'operand' || role === 'members' ? STEMS[role] : (role === 'object' && wordOf(place.property)) || role}`;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return name;
  });
}

function textOf(value: Argument): string {
  return typeof value === 'string'
    ? value
    : JSON.stringify('length' in value ? value : [value.offset ?? 0, value.limit]);
}

/** The queries of one shape that a log has shown. Its size does not grow with their number. */
export class Family {
  private readonly first: readonly string[];
  private readonly varies: boolean[];
  /** For each place, the first place that has held the same value in every query. */
  private leaders: readonly number[];
  private readonly samples: Set<Term>[];
  private readonly spellings = new Map<string, Spelling>();
  private readonly unkept: Spelling = { count: 0, sparql: '' };

  constructor(
    readonly name: string,
    { values }: Shape,
    private readonly maxSamples = MAX_SAMPLES,
  ) {
    // Copies, because in V8 a substring keeps alive the whole text that it was cut from.
    this.first = structuredClone(values.map(textOf));
    this.varies = values.map(() => false);
    this.leaders = values.map(() => 0);
    this.samples = maxSamples > 0 ? values.map(() => new Set()) : [];
  }

  /** Notes the query's values, and gives what its runs are to be counted on. `mayKeep` allows storing its text. */
  admit(shape: Shape, sparql: string, mayKeep: () => boolean): Spelling {
    const firsts = new Map<string, number>();
    this.leaders = alignment(shape, this.first).map((place, at) => {
      const value = shape.values[place];
      const text = textOf(value);
      this.varies[at] ||= text !== this.first[at];
      if (this.samples[at]?.size < this.maxSamples) this.sample(this.samples[at], value);
      const values = `${this.leaders[at]} ${text}`;
      if (!firsts.has(values)) firsts.set(values, at);
      return firsts.get(values) ?? at;
    });
    const names = shape.variables.join();
    const { size } = this.spellings;
    if (size === 0 || (!this.spellings.has(names) && size < MAX_SPELLINGS && mayKeep())) {
      this.spellings.set(structuredClone(names), { count: 0, sparql });
    }
    return this.spellings.get(names) ?? this.unkept;
  }

  /** One query that asks of the views all that each of the family does, in the commonest spelling. */
  fold(): Omit<FoldedQuery, 'aliases'> {
    const spellings = [...this.spellings.values()];
    const commonest = spellings.reduce((best, next) => (next.count > best.count ? next : best));
    const shape = shapeOf(commonest.sparql);
    const { valuePlaces } = shape;
    const places = alignment(shape, this.first).flatMap((place) => shape.places[place] ?? []);
    const names = namesOf([...places, ...valuePlaces], shape.variables);
    /** With the first place of each. */
    const parameters = new Map<Variable, number>();
    const parameterAt = (at: number, name = names[this.leaders[at]]): Variable => {
      if (!parameters.has(name)) parameters.set(name, at);
      return name;
    };

    const inPlaces = new Map(
      places.flatMap((place, at) => (this.varies[at] ? [[place, parameterAt(at)] as const] : [])),
    );
    const columns = valuePlaces.flatMap(({ variables = [] }) => variables);
    const edits = valuePlaces.flatMap(({ role, filler, isOwnPage, variables = [] }, number): Edit[] => {
      const at = places.length + number;
      if (!this.varies[at] || !filler) return [];
      if (role === 'operand') return [{ ...filler, text: parameterAt(at) }];
      if (role === 'members') return [{ ...filler, text: `(${parameterAt(at)})` }];
      // A caller asks a SELECT for a page. Any other LIMIT, and VALUES that can be no list, stay as this line has them.
      if (role === 'page') return isOwnPage ? [{ ...filler, text: '' }] : [];
      const isList = variables.length === 1 && columns.indexOf(variables[0]) === columns.lastIndexOf(variables[0]);
      if (isList && filler.kind === 'rows' && !filler.rows.flat().includes(null)) parameterAt(at, variables[0]);
      return [];
    });
    const classes = places.flatMap(({ term, role, property }) =>
      role === 'object' && property === RDF_TYPE ? term : [],
    );
    return {
      name: this.name,
      sparql: parameterize(shape, inPlaces, edits).trim(),
      weight: spellings.reduce((sum, { count }) => sum + count, this.unkept.count),
      parameters: Array.from(parameters.keys(), (name) => name.slice(1)),
      samples: Array.from(parameters, ([name, at]) => ({
        parameter: name.slice(1),
        values: [...(this.samples[at] ?? [])],
      })),
      soleValues: [
        ...new Set(places.flatMap(({ term }, at) => (this.varies[at] || classes.includes(term) ? [] : term))),
      ],
    };
  }

  private sample(samples: Set<Term>, value: Argument): void {
    const terms = typeof value === 'string' ? [value] : 'length' in value ? value.map(([term]) => term) : [];
    for (const term of terms) {
      if (samples.size === this.maxSamples) return;
      if (term && term.length <= MAX_SAMPLE_CHARACTERS && !samples.has(term)) samples.add(structuredClone(term));
    }
  }
}

/** A few of the query's properties, for people, and the start of the digest of its key. */
export function familyName(key: string, digest: string): string {
  const words = new Set(Array.from(key.matchAll(/ (<[^<>\s]+>) /g), ([, property]) => wordOf(property) ?? []).flat());
  return [...(words.size > 0 ? [...words].slice(0, 2) : ['query']), digest.slice(0, 10)].join('-');
}

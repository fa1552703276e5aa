import type { Term } from '../../rdf/term.js';
import type { Variable } from '../conjunctive.js';
import { parameterize } from './parameterize.js';
import { alignedPlaces, type ConstantPlace, type Shape, shapeOf } from './shape.js';

/** Some libraries invent new variable names for each request. */
const MAX_SPELLINGS = 8;
const MAX_WORD_LENGTH = 30;

export interface FoldedQuery {
  readonly name: string;
  readonly sparql: string;
  readonly weight: number;
  /** Without their "?". */
  readonly parameters: readonly string[];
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
function namesOf(places: readonly ConstantPlace[], variables: readonly Variable[]): Variable[] {
  const taken = new Set(variables);
  return places.map(({ role, property }) => {
    const stem = `?${(role === 'object' && wordOf(property)) || role}`;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return name;
  });
}

/** All the queries of one shape that a log has shown. Its size does not grow with their number. */
export class Family {
  private readonly firstTerms: readonly Term[];
  private readonly varies: boolean[];
  /** For each place, the first place that has held the same term in every query. */
  private leaders: readonly number[];
  private readonly spellings = new Map<string, Spelling>();
  private readonly unkept: Spelling = { count: 0, sparql: '' };

  constructor(
    private readonly name: string,
    { places }: Shape,
  ) {
    this.firstTerms = structuredClone(places.map(({ term }) => term));
    this.varies = places.map(() => false);
    this.leaders = places.map(() => 0);
  }

  /** Notes the query's constants, and gives what its runs are to be counted on. `mayKeep` allows storing its text. */
  admit(shape: Shape, sparql: string, mayKeep: () => boolean): Spelling {
    const firsts = new Map<string, number>();
    this.leaders = alignedPlaces(shape, this.firstTerms).map(({ term }, at) => {
      this.varies[at] ||= term !== this.firstTerms[at];
      const values = `${this.leaders[at]} ${term}`;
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

  /** One query that means each of the family for some values, in the commonest spelling. */
  fold(): FoldedQuery {
    const spellings = [...this.spellings.values()];
    const commonest = spellings.reduce((best, next) => (next.count > best.count ? next : best));
    const shape = shapeOf(commonest.sparql);
    const places = alignedPlaces(shape, this.firstTerms);
    const names = namesOf(places, shape.variables);
    const parameters = new Map(
      places.flatMap((place, at) => (this.varies[at] ? [[place, names[this.leaders[at]]] as const] : [])),
    );
    return {
      name: this.name,
      sparql: parameterize(shape, parameters).trim(),
      weight: spellings.reduce((sum, { count }) => sum + count, this.unkept.count),
      parameters: [...new Set(parameters.values())].map((variable) => variable.slice(1)),
    };
  }
}

/** A few of the query's properties, for people, and the start of the digest of its key. */
export function familyName({ key }: Shape, digest: string): string {
  const words = new Set(Array.from(key.matchAll(/ (<[^<>\s]+>) /g), ([, property]) => wordOf(property) ?? []).flat());
  return [...(words.size > 0 ? [...words].slice(0, 2) : ['query']), digest.slice(0, 10)].join('-');
}

import { type CodedQuery, TermCodes } from '../query/coded/coded.js';
import { type Atom, type ConjunctiveQuery, isVariable } from '../query/conjunctive.js';
import type { ViewDefinition, ViewRead } from '../query/rewriting.js';
import { visitEmbeddings } from './embeddings.js';
import { areCompatible, type Coverage, groupsOf, type Offer, offersOf, type Placement, together } from './offers.js';

/** Finding a rewriting is NP-complete. These steps take about half a second in all, and giving up only refuses. */
const MAX_STEPS = 3_000_000;
/** For one atom of a view on one atom of the pattern. */
const MAX_STEPS_OF_AN_ANCHOR = 20_000;
/** Working out what an embedding offers takes about as long as so many steps for each of the view's atoms. */
const STEPS_PER_ATOM_OFFERED = 30;

export interface SizedView extends ViewDefinition {
  /** Of two views that give as many atoms, the one with fewer is read. */
  readonly rows: number;
}

interface UsableView extends Omit<Placement, 'atoms'> {
  readonly view: SizedView;
  readonly coded: CodedQuery;
}

function canMatch(viewAtom: Atom, atom: Atom): boolean {
  return viewAtom.length === atom.length && viewAtom.every((slot, place) => isVariable(slot) || slot === atom[place]);
}

/** Without the reads that others have made needless. */
function readsOf(offers: readonly Offer[], bag: boolean): ViewRead[] {
  const kept = new Set(offers);
  for (const offer of offers) {
    const others = [...kept].filter((other) => other !== offer);
    if (offer.atoms.every((atom) => others.some((other) => other.atoms.includes(atom)))) kept.delete(offer);
  }
  const reads = Array.from(kept, ({ read }) => read);
  // Two equal reads that hide different variables multiply the duplicates.
  return bag ? reads : [...new Map(reads.map((read) => [JSON.stringify(read), read])).values()];
}

/** Looks for a join of views that is equivalent to one conjunctive query: as a bag if `bag`, and otherwise as a set. */
export class CoverSearch {
  private readonly coded: CodedQuery;
  private readonly usable: readonly UsableView[];
  private steps = 0;

  constructor(
    private readonly pattern: ConjunctiveQuery,
    private readonly bag: boolean,
    views: readonly SizedView[],
  ) {
    const terms = new TermCodes();
    this.coded = terms.encode(pattern);
    this.usable = views.flatMap((view, index) =>
      view.atoms.every((viewAtom) => pattern.atoms.some((atom) => canMatch(viewAtom, atom)))
        ? [{ index, view, coded: terms.encode(view), groups: groupsOf(view) }]
        : [],
    );
  }

  get hasGivenUp(): boolean {
    return this.steps > MAX_STEPS;
  }

  /** Undefined if there is none. */
  reads(): ViewRead[] | undefined {
    if (this.lackingAtoms().length > 0) return undefined;
    this.steps = 0;
    // The exact embeddings are few, and are enough for the patterns that the views were chosen for.
    const offers = this.extend([], true) ?? this.extend([], false);
    return offers && readsOf(offers, this.bag);
  }

  /** Those that no read can give. */
  lackingAtoms(): Atom[] {
    const none = together([]);
    return this.pattern.atoms.filter((_, atom) =>
      [true, false].every((isExact) => this.offersFor(atom, none, isExact).next().done),
    );
  }

  /** Backtracks over the offers for the first atom that is still missing, those that give the most first. */
  private extend(chosen: readonly Offer[], isExact: boolean): readonly Offer[] | undefined {
    const covered = together(chosen);
    const missing = this.pattern.atoms.findIndex((_, atom) => !covered.atoms.includes(atom));
    if (missing < 0) return chosen;
    const gainOf = ({ atoms }: Offer): number => atoms.filter((atom) => !covered.atoms.includes(atom)).length;
    const rowsOf = ({ read }: Offer): number => this.usable.find(({ index }) => index === read.view)?.view.rows ?? 0;
    const offers = [
      ...this.offersFor(missing, covered, true),
      ...(isExact ? [] : this.offersFor(missing, covered, false)),
    ]
      .map((offer) => ({ offer, gain: gainOf(offer), rows: rowsOf(offer) }))
      .sort((a, b) => b.gain - a.gain || a.rows - b.rows);
    const tried = new Set<string>();
    for (const { offer } of offers) {
      const key = [offer.atoms, offer.hides, offer.shows].map((items) => items.toSorted().join(' ')).join('\n');
      const found = !tried.has(key) && !this.hasGivenUp && this.extend([...chosen, offer], isExact);
      if (found) return found;
      tried.add(key);
    }
    return undefined;
  }

  private *offersFor(atom: number, covered: Coverage, isExact: boolean): Generator<Offer> {
    const { pattern, bag } = this;
    const all = [...pattern.atoms.keys()];
    const candidates = [...all.filter((at) => !covered.atoms.includes(at)), ...covered.atoms];
    for (const { coded, ...placed } of this.usable) {
      for (const [at, viewAtom] of placed.view.atoms.entries()) {
        if (this.hasGivenUp) return;
        if (!canMatch(viewAtom, pattern.atoms[atom])) continue;
        const offers: Offer[] = [];
        let work = 0;
        const search = { isExact, candidates, anchor: [at, atom], maxSteps: MAX_STEPS_OF_AN_ANCHOR } as const;
        const steps = visitEmbeddings(coded, this.coded, search, ({ atoms }) => {
          const found = offersOf({ ...placed, atoms }, pattern, bag, atom).filter((offer) =>
            areCompatible(offer, covered),
          );
          offers.push(...found);
          work += STEPS_PER_ATOM_OFFERED * atoms.length;
          // A large view has many anchors, so each has to be content with its first offers.
          return work * (offers.length > 0 ? atoms.length ** 2 : 1) > MAX_STEPS_OF_AN_ANCHOR;
        });
        this.steps += steps + work;
        yield* offers;
      }
    }
  }
}

import { InputError } from '../../rdf/input-error.js';
import type { Slot } from '../conjunctive.js';
import type { Fingerprints } from './fingerprint.js';
import { isName, type Outline, type Part } from './outline.js';

/** Pairing is graph isomorphism. This many steps take some tens of milliseconds. */
const MAX_STEPS = 1_000_000;

export interface PrintedOutline extends Outline {
  readonly printOf: Fingerprints;
}

/** A part of an unordered branch, and the parts of the other side's branch. */
interface Choice {
  readonly part: Part;
  readonly among: readonly { readonly part: Part; isTaken: boolean }[];
}

class Pairing {
  readonly pairs = new Map<Slot, Slot>();
  private readonly taken = new Set<Slot>();
  private readonly trail: Slot[] = [];
  private steps = 0;

  constructor(
    private readonly known: PrintedOutline,
    private readonly asked: PrintedOutline,
  ) {}

  /** Pairs all that is in a fixed order, and adds the rest to `choices`. */
  unify(own: Part, other: Part, choices?: Choice[]): boolean {
    if (++this.steps > MAX_STEPS) {
      throw new InputError('LIMIT_EXCEEDED', 'The query has too many like parts to be compared with the workload.');
    }
    if (this.known.printOf(own) !== this.asked.printOf(other)) return false;
    if (typeof own === 'string') return typeof other === 'string' && this.pair(own, other);
    if (typeof other === 'string' || own.label !== other.label || own.parts.length !== other.parts.length) return false;
    if (!own.isUnordered) return own.parts.every((part, at) => this.unify(part, other.parts[at], choices));
    if (!choices) return true;
    const among = other.parts.map((part) => ({ part, isTaken: false }));
    for (const part of own.parts) choices.push({ part, among });
    return true;
  }

  /** Backtracks, always on the part that has the fewest partners left. */
  choose(choices: readonly Choice[]): boolean {
    let best: { choice: Choice; partners: Choice['among'] } | undefined;
    for (const choice of choices) {
      const partners = choice.among.filter(({ part, isTaken }) => !isTaken && this.fits(choice.part, part));
      if (!best || partners.length < best.partners.length) best = { choice, partners };
      if (partners.length <= 1) break;
    }
    if (!best) return true;
    const { choice, partners } = best;
    const mark = this.trail.length;
    return partners.some((partner) => {
      const rest = choices.filter((other) => other !== choice);
      partner.isTaken = true;
      if (this.unify(choice.part, partner.part, rest) && this.choose(rest)) return true;
      partner.isTaken = false;
      this.undo(mark);
      return false;
    });
  }

  private fits(own: Part, other: Part): boolean {
    const mark = this.trail.length;
    const fits = this.unify(own, other);
    this.undo(mark);
    return fits;
  }

  /** Two parameters may take one constant, but two names never take one name. */
  private pair(own: Slot, other: Slot): boolean {
    const isOwnName = isName(own, this.known);
    if (!isOwnName && !this.known.parameters.has(own)) return own === other;
    if (this.pairs.has(own)) return this.pairs.get(own) === other;
    if (isOwnName ? own[0] !== other[0] || this.taken.has(other) : isName(other, this.asked)) return false;
    this.pairs.set(own, other);
    if (isOwnName) this.taken.add(other);
    this.trail.push(own);
    return true;
  }

  private undo(mark: number): void {
    while (this.trail.length > mark) {
      const own = this.trail.pop() as Slot;
      this.taken.delete(this.pairs.get(own) as Slot);
      this.pairs.delete(own);
    }
  }
}

/** What to write for each name and parameter of `known` to get `asked`, if anything does. */
export function pairUp(known: PrintedOutline, asked: PrintedOutline): ReadonlyMap<Slot, Slot> | undefined {
  const pairing = new Pairing(known, asked);
  const choices: Choice[] = [];
  return pairing.unify(known.root, asked.root, choices) && pairing.choose(choices) ? pairing.pairs : undefined;
}

import { isVariable } from '../../query/conjunctive.js';
import { type AtomShape, firstColumnOf, type Statistics, shapeKey, shapeOf } from '../statistics.js';
import { type Calibration, type PairStatistics, type Role, roleOf } from './calibration.js';

/** What is known of one role among the values that it shares with another. */
export interface Overlap {
  readonly values: number;
  /** The role's triples for each of those values. */
  readonly fanOut: number;
}

type PairSize = Pick<PairStatistics, 'values' | 'matches'>;

/** The atom with the constants in its subject, object and graph made variables. */
export function generalShape({ atom, nonLiteral }: AtomShape): AtomShape {
  const cut = atom.reduce((bits, slot, place) => (place === 1 || isVariable(slot) ? bits : bits | (1 << place)), 0);
  return shapeOf(atom, nonLiteral ? [atom[2]] : [], cut);
}

/** The figures of every role and every pair of roles: counted where they were, and otherwise derived. */
export class RoleTable {
  /** These three are by role. */
  readonly triples: Float64Array;
  readonly values: Float64Array;
  readonly termBytes: Float64Array;
  private readonly general: Int32Array;
  /** Roles in atoms whose property is a variable, and that no pair has counted. */
  private readonly anyProperty = new Set<Role>();
  private readonly counted = new Map<number, PairSize>();
  private readonly overlaps: Map<Role, Overlap>[];

  constructor({ atoms, columns }: Statistics, { roles, pairs }: Calibration) {
    const indexes = new Map(atoms.map((shape, index) => [shapeKey(shape), index]));
    const measured = new Map(roles.map((statistics) => [statistics.role, statistics]));
    const paired = new Set(pairs.flatMap((pair) => pair.roles));
    [this.triples, this.values, this.termBytes] = [0, 1, 2].map(() => new Float64Array(4 * atoms.length));
    this.general = new Int32Array(4 * atoms.length);
    this.overlaps = new Array(4 * atoms.length).fill(undefined);
    atoms.forEach((shape, index) => {
      const general = indexes.get(shapeKey(generalShape(shape))) ?? index;
      const isOnlyVariable = new Set(shape.atom.filter(isVariable)).size === 1;
      for (let place = 0; place < shape.atom.length; place++) {
        const role = roleOf(index, place, atoms.length);
        const column = columns[firstColumnOf(shape.atom) + place];
        this.general[role] = roleOf(general, place, atoms.length);
        const nearest = measured.get(role) ?? measured.get(this.general[role]);
        const values = isOnlyVariable ? shape.rows : (nearest?.values ?? column.rows);
        this.triples[role] = shape.rows;
        this.values[role] = Math.max(1, Math.min(shape.rows, values));
        this.termBytes[role] = (nearest ?? column).averageBytes;
        if (isVariable(shape.atom[1]) && !paired.has(role)) this.anyProperty.add(role);
        this.overlaps[role] = new Map();
      }
    });
    for (const pair of pairs) this.counted.set(this.pairKey(...pair.roles), pair);
  }

  /** Neither role's atom may be empty. */
  overlap(role: Role, other: Role): Overlap {
    let overlap = this.overlaps[role].get(other);
    if (!overlap) {
      overlap = this.derive(role, other);
      this.overlaps[role].set(other, overlap);
    }
    return overlap;
  }

  private derive(role: Role, other: Role): Overlap {
    const { triples, anyProperty } = this;
    const most = Math.min(this.values[role], this.values[other]);
    // An even spread would make a view shrink when its property is cut, and a search would make the most of that.
    if (anyProperty.has(role)) return { values: most, fanOut: triples[role] / most };
    if (anyProperty.has(other)) return { values: most, fanOut: triples[role] / this.values[role] };
    const size = this.pairSize(role, other);
    const values = Math.min(size.values, most);
    // A pair's count gives the product of two fan-outs. Each role gets the part that it has over all of its values.
    const [own, others] = [role, other].map((each) => Math.log(triples[each] / this.values[each]));
    return { values, fanOut: own > 0 && values > 0 ? Math.max(1, size.matches / values) ** (own / (own + others)) : 1 };
  }

  private pairSize(left: Role, right: Role): PairSize {
    const { triples, values, general } = this;
    const [first, second] = left < right ? [left, right] : [right, left];
    for (const wideFirst of [first, general[first]]) {
      for (const wideSecond of [second, general[second]]) {
        const wide = this.counted.get(this.pairKey(wideFirst, wideSecond));
        if (!wide) continue;
        // A constant is taken to select evenly from the more general pair.
        const share = (of: Float64Array): number => (of[first] / of[wideFirst]) * (of[second] / of[wideSecond]);
        return { values: wide.values * share(values), matches: wide.matches * share(triples) };
      }
    }
    return {
      values: Math.min(values[first], values[second]),
      matches: (triples[first] * triples[second]) / Math.max(values[first], values[second]),
    };
  }

  private pairKey(left: Role, right: Role): number {
    return Math.min(left, right) * this.triples.length + Math.max(left, right);
  }
}

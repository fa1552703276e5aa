import { TermCodes } from '../../query/coded/coded.js';
import { type ConjunctiveQuery, conjunctiveQuery, isVariable, mapAtom } from '../../query/conjunctive.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { factorize } from '../../reformulation/factorize.js';
import { type Statistics, shapeKey, shapeOf } from '../statistics.js';
import type { StatisticsAdapter } from '../statistics-adapter.js';
import { type Calibration, placeOfRole, type Role, roleOf, UNCALIBRATED } from './calibration.js';
import { countQueries, type QueryToCount } from './count-views.js';
import { generalShape } from './role-table.js';

/** The most counts of each kind that one search asks for, however large its workload. */
export const ALLOWANCE = { roles: 300, pairs: 600, goals: 100 } as const;

export interface WeightedGoal extends ConjunctiveQuery {
  readonly weight: number;
  readonly bag: boolean;
}

/** Ranks things by the votes that they get, and those with equal votes by their first. */
class Ballot<Item> {
  private readonly tally = new Map<string, { item: Item; votes: number }>();

  vote(key: string, item: Item, votes: number): void {
    this.tally.set(key, { item, votes: votes + (this.tally.get(key)?.votes ?? 0) });
  }

  winners(count: number): Item[] {
    const ranked = [...this.tally.values()].sort((a, b) => b.votes - a.votes);
    return ranked.slice(0, count).map(({ item }) => item);
  }
}

/** The roles and pairs that the most queries depend on: those of their atoms, and of the views that they could share. */
function chooseCounts(goals: readonly WeightedGoal[], { atoms }: Statistics): { roles: Role[]; pairs: [Role, Role][] } {
  const indexes = new Map(atoms.map((shape, index) => [shapeKey(shape), index]));
  const general = atoms.map((shape, index) => indexes.get(shapeKey(generalShape(shape))) ?? index);
  const written = goals.map((goal) =>
    goal.atoms.map((atom) => indexes.get(shapeKey(shapeOf(atom, goal.nonLiteral))) ?? 0),
  );
  const variants = atoms.map(() => 0);
  for (const shape of new Set(written.flat())) variants[general[shape]]++;

  const [roles, pairs] = [new Ballot<Role>(), new Ballot<[Role, Role]>()];
  goals.forEach((goal, index) => {
    const occurrences = written[index].flatMap((own, atom) => {
      const shapes = variants[general[own]] > 1 ? [...new Set([own, general[own]])] : [own];
      return shapes.flatMap((shape) =>
        goal.atoms[atom].flatMap((slot, place) => {
          const isRole = isVariable(atoms[shape].atom[place]) && atoms[shape].rows > 0;
          const isFirst = atoms[shape].atom.indexOf(atoms[shape].atom[place]) === place;
          const role = roleOf(shape, place, atoms.length);
          return isRole && isFirst ? [{ atom, slot, role, votes: shape === own ? 1 : 0.75 }] : [];
        }),
      );
    });
    for (const left of occurrences) {
      roles.vote(`${left.role}`, left.role, goal.weight * left.votes);
      for (const right of occurrences) {
        if (right.atom <= left.atom || right.slot !== left.slot || !isVariable(left.slot)) continue;
        const pair: [Role, Role] = [Math.min(left.role, right.role), Math.max(left.role, right.role)];
        pairs.vote(pair.join(), pair, goal.weight * left.votes * right.votes);
      }
    }
  });
  return { roles: roles.winners(ALLOWANCE.roles), pairs: pairs.winners(ALLOWANCE.pairs) };
}

/** The roles' atoms, joined on one variable, which is the head. */
function starOf(roles: readonly Role[], statistics: Statistics): ConjunctiveQuery {
  const arms = roles.map((role, arm) => {
    const { shape, place } = placeOfRole(role, statistics.atoms.length);
    const { atom, nonLiteral } = statistics.atoms[shape];
    const renamed = mapAtom(atom, (slot) => (slot === atom[place] ? '?join' : isVariable(slot) ? slot + arm : slot));
    return { atom: renamed, marks: nonLiteral ? [renamed[2]] : [] };
  });
  return conjunctiveQuery(
    ['?join'],
    arms.map(({ atom }) => atom),
    arms.flatMap(({ marks }) => marks),
  );
}

/** The goals that join atoms, the heaviest first. */
function chooseGoals(goals: readonly WeightedGoal[]): QueryToCount[] {
  const terms = new TermCodes();
  const ballot = new Ballot<QueryToCount>();
  for (const { head, atoms, nonLiteral, weight, bag } of goals) {
    const query = { head, atoms, nonLiteral, counted: bag };
    if (atoms.length > 1) ballot.vote(JSON.stringify(terms.encode(query)), query, weight);
  }
  return ballot.winners(ALLOWANCE.goals);
}

/** Adds to Section 3.3's statistics those of the CALIBRATED model. `schema` is the one that they were counted under. */
export async function gatherCalibration(
  goals: readonly WeightedGoal[],
  statistics: Statistics,
  schema: RdfsSchema,
  adapter: StatisticsAdapter,
): Promise<Calibration> {
  const { roles, pairs } = chooseCounts(goals, statistics);
  const columns = await adapter.measureColumns(
    roles.map((role) => factorize(starOf([role], statistics), schema, false)),
  );
  const joins = await adapter.countMatches(pairs.map((pair) => factorize(starOf(pair, statistics), schema, true)));
  const chained: Calibration = {
    ...UNCALIBRATED,
    keepsCounts: goals.some(({ bag }) => bag),
    roles: roles.map((role, at) => ({ role, values: columns[at].rows, averageBytes: columns[at].averageBytes })),
    pairs: joins.flatMap((join, at) => (join ? [{ roles: pairs[at], values: join.rows, matches: join.matches }] : [])),
  };
  return { ...chained, counted: await countQueries(chooseGoals(goals), statistics, chained, schema, adapter) };
}

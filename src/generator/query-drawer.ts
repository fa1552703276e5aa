import { canonicalKey } from '../query/canonical.js';
import type { ConjunctiveQuery } from '../query/conjunctive.js';
import { minimize } from '../query/containment.js';
import { withConstants } from './constants.js';
import type { Random } from './random.js';
import { GROWERS, type QueryShape } from './shapes.js';
import { queryOf } from './sketch-query.js';
import type { Sketch, Terrain } from './terrain.js';
import { Walk } from './walk.js';

export interface DrawnQuery {
  readonly shape: QueryShape;
  readonly sketch: Sketch;
  readonly query: ConjunctiveQuery;
}

const NO_CORE: Sketch = { steps: [], constants: new Set() };

/** Walks that may fail before a shape counts as exhausted. */
const WALKS = 20_000;
/** A core that leads nowhere is soon given up for another. */
const WALKS_FROM_CORE = 400;
/** A whole walk that is turned down counts as this many, since judging it is what takes time. */
const JUDGING_EFFORT = 30;
/** Families that may fail in a row. */
const FOUNDERS = 30;

/** The atoms that a family's queries have in common. A cycle needs two more to close in another way. */
function coreOf({ shape, sketch: { steps, constants } }: DrawnQuery): Sketch {
  const shared = steps.slice(0, Math.min(Math.round(0.6 * steps.length), steps.length - (shape === 'cycle' ? 2 : 1)));
  const nodes = shared.flatMap(({ from, to }) => [from, to]);
  return { steps: shared, constants: new Set(nodes.filter((node) => constants.has(node))) };
}

/** Draws minimal queries of one size, no two of which have the same body up to renaming. */
export class QueryDrawer {
  private readonly bodies = new Set<string>();
  /** The shapes of which strict walks find no more. */
  private readonly lenient = new Set<QueryShape>();

  constructor(
    private readonly terrain: Terrain,
    private readonly random: Random,
    private readonly atoms: number,
  ) {}

  /** `size` queries around one core. Fewer if the core carries no more, but never so that one is left to stand alone. */
  family(shape: QueryShape, size: number): DrawnQuery[] {
    const members = this.tryFamily(shape, size);
    if (members.length > 0 || this.lenient.has(shape)) return members;
    this.lenient.add(shape);
    return this.tryFamily(shape, size);
  }

  private tryFamily(shape: QueryShape, size: number): DrawnQuery[] {
    for (let founders = 0; founders < FOUNDERS; founders++) {
      const founder = this.draw(shape, NO_CORE, WALKS);
      if (!founder) break;
      const members = [founder];
      while (members.length < size) {
        const member = this.draw(shape, coreOf(founder), WALKS_FROM_CORE);
        if (!member) break;
        members.push(member);
      }
      if (members.length === size) return members;
      const kept = Math.min(members.length, size - 2);
      for (const { query } of members.splice(kept > 1 ? kept : 0)) this.bodies.delete(bodyKey(query));
      if (members.length > 0) return members;
    }
    return [];
  }

  private draw(shape: QueryShape, core: Sketch, walks: number): DrawnQuery | undefined {
    for (let effort = 0; effort < walks; effort++) {
      const walk = new Walk(this.terrain, this.random, this.lenient.has(shape), core);
      if (!GROWERS[shape](walk, this.atoms)) continue;
      effort += JUDGING_EFFORT;
      const sketch = withConstants(walk);
      if (!sketch) continue;
      const query = queryOf(sketch, this.terrain, this.random);
      const body = bodyKey(query);
      if (this.bodies.has(body) || minimize(query).atoms.length < this.atoms) continue;
      this.bodies.add(body);
      return { shape, sketch, query };
    }
    return undefined;
  }
}

function bodyKey(query: ConjunctiveQuery): string {
  return canonicalKey({ ...query, head: [] });
}

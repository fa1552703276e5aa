import type { CostModel } from '../../../cost/model.js';
import type { AtomSet } from '../../../query/coded/atom-graph.js';
import {
  atomAt,
  atomCount,
  type CodedQuery,
  codeAt,
  columnCount,
  firstPlaceOf,
  IN_HEAD,
  withFlags,
} from '../../../query/coded/coded.js';
import type { Subgoal } from '../../space/goal.js';
import { haveSameBody } from '../../space/view.js';
import { generalize } from '../candidates/generalization.js';
import { bodyKey, headOf, type Options, withHead } from '../candidates/options.js';
import type { Table } from './draft.js';

/** A body with one head. */
export interface Size {
  readonly rows: number;
  readonly columns: number;
  /** Storage, maintenance and the price on bytes. */
  readonly price: number;
  /** About what one more column would add. */
  readonly columnPrice: number;
}

/** A way in which some of a goal's atoms can be read from views with a body. */
export interface Reading {
  readonly body: Body;
  readonly goal: number;
  readonly weight: number;
  readonly subgoal: Subgoal;
  /** The goal's atom for each of the body's. */
  readonly atoms: readonly number[];
  /** The columns that it needs if no other read covers any of its atoms. */
  readonly head: number;
}

/** The atoms of views that differ only in their heads. */
export class Body {
  /** Those in the draft. */
  readonly tables: Table[] = [];
  /** Whether the draft has told the goals of it. */
  isListed = false;
  readings: readonly Reading[] | undefined;
  /** For each atom, its variables as a head. */
  private readonly variables: number[];
  private readonly sizes = new Map<number, Size>();

  constructor(
    readonly query: CodedQuery,
    readonly members: Int32Array,
    private readonly model: CostModel,
    private readonly bytePrice: number,
  ) {
    this.variables = new Array<number>(atomCount(query)).fill(0);
    query.codes.forEach((code, place) => {
      if (code < 0) this.variables[atomAt(query, place)] |= 1 << ~code;
    });
  }

  sizeWith(head: number): Size {
    let size = this.sizes.get(head);
    if (!size) {
      const query = withHead(this.query, head);
      const { rows, bytes, storage, maintenance } = this.model.view(query);
      const [space, columns] = [storage + this.bytePrice * bytes, columnCount(query)];
      size = { rows, columns, price: space + maintenance, columnPrice: space / (columns || 1) };
      this.sizes.set(head, size);
    }
    return size;
  }

  /** Reads may overlap only in atoms whose variables they all export. */
  headFor({ atoms, head }: Reading, overlap: AtomSet): number {
    let needed = head;
    for (let at = 0; at < atoms.length; at++) if (overlap & (1 << atoms[at])) needed |= this.variables[at];
    return needed;
  }

  /** The goal's atoms with a variable that the head hides. */
  sealedBy({ atoms }: Reading, head: number): AtomSet {
    let sealed = 0;
    for (let at = 0; at < atoms.length; at++) if (this.variables[at] & ~head) sealed |= 1 << atoms[at];
    return sealed;
  }
}

/** Bodies and readings as objects, made when they are first asked for: a search meets few of the millions. */
export class Catalogue {
  /** In readings. */
  size = 0;
  private readonly bodies = new Map<number, Body>();
  private readonly readings: Map<number, Reading>[];

  constructor(
    private readonly options: Options,
    private readonly model: CostModel,
    private readonly bytePrice: number,
  ) {
    this.readings = options.subsets.map(() => new Map());
  }

  /** Of a goal's atoms after a cut. */
  reading(goal: number, set: AtomSet, cut: number): Reading {
    const key = set * 16 + cut;
    let reading = this.readings[goal].get(key);
    if (!reading) {
      const { query, atoms } = generalize(this.options.subsets[goal].goal.graph, set, cut);
      reading = this.make(goal, set, query, atoms, headOf(query));
      this.readings[goal].set(key, reading);
    }
    return reading;
  }

  /** Of a view that a state already reads, which may have cut joins. */
  readingOfUse(goal: number, set: AtomSet, view: CodedQuery, atoms: readonly number[]): Reading {
    const { query, holders } = this.options.subsets[goal].goal.graph;
    const targets = view.flags.map((_, variable) => {
      const { atom, place } = firstPlaceOf(view, variable);
      return codeAt(query, atoms[atom], place);
    });
    const flags = targets.map((target) => {
      const isSelected = target >= 0 || targets.indexOf(target) !== targets.lastIndexOf(target);
      return isSelected || holders[~target] & ~set ? IN_HEAD : query.flags[~target];
    });
    return this.make(goal, set, view, atoms, headOf(withFlags(view, flags)));
  }

  /** Those of all goals. */
  readingsOf(body: Body): readonly Reading[] {
    if (!body.readings) {
      const { members, subsets } = this.options;
      const [goals, subsetOf, cuts] = [members.goal.values, members.subset.values, members.cut.values];
      body.readings = Array.from(body.members, (at) =>
        this.reading(goals[at], subsets[goals[at]].sets[subsetOf[at]], cuts[at]),
      );
    }
    return body.readings;
  }

  private make(index: number, set: AtomSet, query: CodedQuery, atoms: readonly number[], head: number): Reading {
    const key = bodyKey(query);
    let body = this.bodies.get(key);
    // Compared in full, so that a collision of keys cannot spoil an answer.
    if (!body || !haveSameBody(body.query, query)) {
      body = new Body(query, this.options.members.withBody(key), this.model, this.bytePrice);
      this.bodies.set(key, body);
    }
    this.size++;
    const subsets = this.options.subsets[index];
    return { body, goal: index, weight: subsets.goal.query.weight, subgoal: subsets.subgoal(set), atoms, head };
  }
}

import {
  type Atom,
  type ConjunctiveQuery,
  isVariable,
  type Slot,
  type Variable,
  variablesOf,
} from '../../query/conjunctive.js';
import { printable } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { isBlank, isLiteral, type Term } from '../../rdf/term.js';
import { RDF_TYPE } from '../../rdf/vocabulary.js';
import { branchesOf } from '../atom.js';
import { type Definition, type Theory, theoryOf } from './theory.js';

/** For one query. Each is a pattern that the search has to find views for. */
const MAX_ATOMS = 2_000;

/** A condition over atoms that the rules with one premise have been applied to, as they are in views. */
export type Formula =
  | { readonly type: 'atom'; readonly atom: Atom }
  | { readonly type: 'and'; readonly parts: readonly Formula[] }
  /** Each row of `variables` once, however many of the parts give it. */
  | { readonly type: 'or'; readonly variables: readonly Variable[]; readonly parts: readonly Formula[] }
  | {
      readonly type: 'chain';
      readonly start: Slot;
      readonly end: Slot;
      readonly from: Variable;
      readonly to: Variable;
      readonly step: Formula;
    }
  | { readonly type: 'nonLiteral'; readonly variables: readonly Variable[]; readonly part: Formula }
  | { readonly type: 'values'; readonly variables: readonly Variable[]; readonly rows: readonly (readonly Term[])[] };

/** An atom, the variables of it that matter, and the ways in which one triple gives it. */
interface Goal {
  readonly atom: Atom;
  readonly kept: readonly Variable[];
  readonly branches: readonly ConjunctiveQuery[];
}

/** Where in a derivation a goal stands. */
interface Context {
  /** Goals about the same resource that it is a premise of. A derivation that needs one of them first is needless. */
  readonly above: readonly Goal[];
  /** The definitions that it lies within, each with the goals above it there. */
  readonly path: readonly { readonly type: Term; readonly key: string }[];
  /** Within the step of a transitive property, whose chain includes those of its transitive subproperties. */
  readonly isStep?: boolean;
}

const TOP: Context = { above: [], path: [] };

export interface DerivationOptions {
  readonly fresh: (stem: string) => Variable;
  /** Variables that are sure never to be given a term of the schema. */
  readonly plain?: ReadonlySet<Variable>;
  /** Leaves the step of a chain as one atom, for whoever writes it as a property path. */
  readonly keepsSteps?: boolean;
}

function hasBlank(slots: readonly Slot[]): boolean {
  return slots.some(isBlank);
}

function allOf(parts: readonly Formula[]): Formula {
  return parts.length === 1 ? parts[0] : { type: 'and', parts };
}

function withMarks(part: Formula, variables: readonly Variable[]): Formula {
  return variables.length > 0 ? { type: 'nonLiteral', variables, part } : part;
}

/**
 * Unfolds the rules with several premises, backwards from an atom: a transitive property becomes a chain of its steps, and a
 * defined class a union of joins. The schema's blank nodes are unfolded away, since no view holds them.
 */
export class Derivations {
  private readonly theory: Theory;
  private atoms = 0;

  constructor(
    private readonly schema: RdfsSchema,
    private readonly options: DerivationOptions,
  ) {
    this.theory = theoryOf(schema);
  }

  /** Gives the rows of `kept`. Undefined if the atom as it is gives them all. Throws `InputError`. */
  of(atom: Atom, kept: readonly Variable[]): Formula | undefined {
    const formula = this.derive(this.goalOf(atom, kept), TOP);
    return formula?.type === 'atom' ? undefined : formula;
  }

  private goalOf(atom: Atom, kept: readonly Variable[]): Goal {
    const { fresh, plain } = this.options;
    const variables = variablesOf([atom]);
    const branches = branchesOf(atom, [], this.schema, [fresh('some'), fresh('some'), fresh('some')]);
    const isPossible = ({ head }: ConjunctiveQuery): boolean =>
      head.every((slot, at) => isVariable(slot) || !plain?.has(variables[at]));
    return { atom, kept, branches: branches.filter(isPossible) };
  }

  /** Undefined if nothing that is needed gives the goal. */
  private derive(goal: Goal, context: Context): Formula | undefined {
    const variables = variablesOf([goal.atom]);
    const isGround = goal.atom[1] === RDF_TYPE && !isVariable(goal.atom[2]);
    const above = isGround ? [...context.above, goal] : [];
    const visible = goal.branches.filter(({ head }) => !hasBlank(head));

    /** The branches with one atom differ in the constants that they give, which become the rows of a list. */
    const alike = new Map<
      string,
      { branch: ConjunctiveQuery; bound: Variable[]; rows: Map<string, Term[]>; isDerived: boolean }
    >();
    const note = (branch: ConjunctiveQuery, isDerived: boolean): void => {
      const columns = variables.flatMap((name, at) =>
        goal.kept.includes(name) && !isVariable(branch.head[at]) ? at : [],
      );
      const key = [isDerived, ...branch.atoms[0], ...branch.nonLiteral, ...columns].join(' ');
      const group = alike.get(key) ?? { branch, bound: columns.map((at) => variables[at]), rows: new Map(), isDerived };
      const row = columns.map((at) => branch.head[at]);
      alike.set(key, group);
      group.rows.set(row.join(' '), row);
    };
    const chains = context.isStep ? [] : this.chainsAmong(visible, goal.kept);
    const isOwnChain = chains[0] === goal.branches[0];
    for (const branch of isOwnChain ? [] : this.namedAmong(visible)) {
      if (!context.above.some((other) => this.follows(other, branch.atoms[0]))) note(branch, false);
    }
    for (const branch of visible) {
      const [, predicate, object] = branch.atoms[0];
      if (chains.includes(branch) || (!isOwnChain && predicate === RDF_TYPE && this.theory.definitions.has(object)))
        note(branch, true);
    }

    const parts = [...alike.values()].flatMap(({ branch, bound, rows, isDerived }): Formula[] => {
      const [atom] = branch.atoms;
      const own = { above: atom[0] === goal.atom[0] ? above : [], path: context.path };
      const ways = !isDerived
        ? [this.atom(atom)]
        : chains.includes(branch)
          ? this.chain(atom, own)
          : this.defined(atom, own);
      const list: Formula[] = bound.length > 0 ? [{ type: 'values', variables: bound, rows: [...rows.values()] }] : [];
      return ways.map((way) => allOf([withMarks(way, branch.nonLiteral), ...list]));
    });
    if (parts.length === 0) return undefined;
    const [only] = parts;
    const isWhole = parts.length === 1 && (only.type === 'atom' ? only.atom.join() === goal.atom.join() : isOwnChain);
    return isWhole ? only : { type: 'or', variables: goal.kept, parts };
  }

  private atom(atom: Atom): Formula {
    if (++this.atoms > MAX_ATOMS) {
      throw new InputError(
        'LIMIT_EXCEEDED',
        `The schema's OWL turns the query into more than ${MAX_ATOMS.toLocaleString('en')} triple patterns.`,
      );
    }
    return { type: 'atom', atom };
  }

  /** The branches without blank nodes, less those that an earlier one has among its own. */
  private namedAmong(branches: readonly ConjunctiveQuery[]): ConjunctiveQuery[] {
    if (!hasBlank(branches[0].atoms[0])) return [branches[0]];
    return this.foremost(branches.filter(({ atoms }) => !hasBlank(atoms[0])));
  }

  /** A chain adds nothing where one of its ends does not matter: its first or its last step shows as much. */
  private chainsAmong(branches: readonly ConjunctiveQuery[], kept: readonly Variable[]): ConjunctiveQuery[] {
    const matters = (slot: Slot, other: Slot): boolean => !isVariable(slot) || slot === other || kept.includes(slot);
    return this.foremost(
      branches.filter(
        ({ atoms: [[s, p, o]] }) => this.theory.transitive.has(p) && !isLiteral(s) && matters(s, o) && matters(o, s),
      ),
    );
  }

  private foremost(branches: readonly ConjunctiveQuery[]): ConjunctiveQuery[] {
    const covered = new Set<string>();
    return branches.filter(({ head, atoms: [atom], nonLiteral }) => {
      const keyOf = (other: Atom, marks: readonly Variable[]): string =>
        [...head, '|', ...other, ...marks.toSorted()].join(' ');
      if (covered.has(keyOf(atom, nonLiteral))) return false;
      const { fresh } = this.options;
      for (const below of branchesOf(atom, nonLiteral, this.schema, [fresh('some'), fresh('some'), fresh('some')])) {
        if (below.head.every(isVariable)) covered.add(keyOf(below.atoms[0], below.nonLiteral));
      }
      return true;
    });
  }

  /** Whether any triple that matches `atom` gives the goal, as long as what the goal is about is no literal. */
  private follows({ atom: asked, branches }: Goal, atom: Atom): boolean {
    const isOwn = (slot: Slot): boolean => isVariable(slot) && !asked.includes(slot);
    return branches.some(
      ({ head, atoms: [branch], nonLiteral }) =>
        head.every(isVariable) &&
        branch.every(
          (slot, place) =>
            slot === atom[place] ||
            (isOwn(slot) && branch.indexOf(slot) === branch.lastIndexOf(slot) && !nonLiteral.includes(slot)),
        ),
    );
  }

  /** The rows of a premise that joins on both of its ends. */
  private link(atom: Atom, context: Context): Formula | undefined {
    const goal = this.goalOf(atom, variablesOf([atom]));
    if (goal.branches.some(({ head }) => hasBlank(head))) {
      const message = `The schema's OWL follows ${printable(atom[1])} to classes that have no IRI, which is not supported.`;
      throw new InputError('UNSUPPORTED', message);
    }
    return this.derive(goal, context);
  }

  private chain([start, property, end]: Atom, { path }: Context): Formula[] {
    const [from, to] = [this.options.fresh('from'), this.options.fresh('to')];
    const atom: Atom = [from, property, to];
    // No step that `link` accepts leads to a blank node of the schema.
    const isHidden = hasBlank([start, end]);
    const step =
      this.options.keepsSteps && !isHidden ? this.atom(atom) : this.link(atom, { above: [], path, isStep: true });
    return step && !isHidden ? [{ type: 'chain', start, end, from, to, step }] : [];
  }

  private defined([subject, , type]: Atom, { above, path }: Context): Formula[] {
    if (isLiteral(subject)) return [];
    const goal = this.goalOf([subject, RDF_TYPE, type], variablesOf([[subject, RDF_TYPE, type]]));
    const goals = above.some(({ atom }) => atom[2] === type) ? above : [...above, goal];
    const key = goals
      .map(({ atom }) => atom[2])
      .sort()
      .join(' ');
    const inner = { above: goals, path: [...path, { type, key }] };
    const first = path.findIndex((step) => step.type === type && step.key === key);
    if (first >= 0) throw endless(path.slice(first));
    return (this.theory.definitions.get(type) ?? []).flatMap(
      (definition) => this.premises(subject, definition, inner) ?? [],
    );
  }

  private premises(subject: Slot, definition: Definition, { above, path }: Context): Formula | undefined {
    const isNeedless = (atom: Atom): boolean => above.some((goal) => this.follows(goal, atom));
    const memberOf = (node: Slot, type: Term): Goal =>
      this.goalOf([node, RDF_TYPE, type], isVariable(node) ? [node] : []);
    const parts: (() => Formula | undefined)[] = [];
    let marks: Variable[] = [];
    if ('allOf' in definition) {
      if (definition.allOf.some((type) => isNeedless([subject, RDF_TYPE, type]))) return undefined;
      for (const type of definition.allOf) parts.push(() => this.derive(memberOf(subject, type), { above, path }));
    } else {
      const value = this.options.fresh('value');
      const [link, filler]: [Atom, Goal] = [[subject, definition.property, value], memberOf(value, definition.filler)];
      if (isNeedless(link)) return undefined;
      parts.push(() => this.link(link, { above: [], path }));
      // A range may say all that the filler asks, which also ends a definition that names its own class there.
      if (this.follows(filler, link)) marks = [value];
      else parts.push(() => this.derive(filler, { above: [], path }));
    }
    const found: Formula[] = [];
    for (const part of parts) {
      const formula = part();
      if (!formula) return undefined;
      found.push(formula);
    }
    return withMarks(allOf(found), marks);
  }
}

function endless(cycle: Context['path']): InputError {
  const classes = cycle.flatMap(({ type, key }) => [type, ...key.split(' ')]).filter((type) => !isBlank(type));
  const names = [...new Set(classes)].slice(0, 5).map(printable).join(' and ') || 'a class without an IRI';
  return new InputError(
    'UNSUPPORTED',
    `The schema's definition of ${names} leads back to itself through owl:someValuesFrom, without end. ` +
      "Give the restriction's property a domain or range of that class, ask with a property path, or read the schema under RDFS.",
  );
}

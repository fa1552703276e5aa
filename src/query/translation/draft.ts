import type { Operation } from '../algebra/algebra.js';
import { Scopes, type Variables } from '../algebra/scopes.js';
import { inputsOf } from '../algebra/traversal.js';
import {
  type Atom,
  distinctAtoms,
  graphOf,
  inGraph,
  isVariable,
  type Slot,
  type Variable,
  variablesOf,
} from '../conjunctive.js';

interface DraftPattern {
  readonly atoms: readonly Atom[];
  readonly lookedUp: Variables;
}

/** The patterns and EXISTS operations of a query while it is rearranged. Those that fall out of use stay listed. */
export class Draft {
  readonly patterns: DraftPattern[] = [];
  readonly exists: Operation[] = [];
  readonly scopes: Scopes;
  /** `Pattern.merge`, by the pattern's atom, which stays the same object while patterns are rearranged. */
  readonly merges = new Map<Atom, readonly Slot[]>();
  private readonly invented = new Set<Variable>();

  /** Those that stand for one term wherever they occur: the query's parameters, and the variables of `EachGraph`. */
  readonly parameters: Set<Variable>;

  constructor(
    parameters: Variables,
    private readonly freshVariable: (stem: string) => Variable,
    /** Whether to ask the least of the views, even where the query then runs slower. */
    readonly isFrugal = false,
  ) {
    this.parameters = new Set(parameters);
    this.scopes = new Scopes((index) => variablesOf(this.patterns[index].atoms), this.exists, parameters);
  }

  pattern(atoms: readonly Atom[], lookedUp: Variables = new Set()): Operation {
    return { type: 'pattern', index: this.patterns.push({ atoms: distinctAtoms(atoms), lookedUp }) - 1 };
  }

  /** The triple pattern in each of the graphs, whose merge is the active graph. Undefined is the default graph. */
  inEach(triple: Atom, graphs: readonly (Slot | undefined)[], lookedUp?: Variables): Operation[] {
    return graphs.map((graph) => {
      const atom = inGraph(triple, graph);
      if (graphs.length > 1) this.merges.set(atom, graphs as readonly Slot[]);
      return this.pattern([atom], lookedUp);
    });
  }

  /** The matches in the merge of the graphs. A triple that is in several of them matches once. */
  inMerge(triple: Atom, graphs: readonly (Slot | undefined)[]): Operation {
    const inputs = this.inEach(triple, graphs);
    return inputs.length === 1 ? inputs[0] : { type: 'distinct', input: { type: 'union', inputs } };
  }

  /** A variable that the user did not write. */
  invent(stem: string): Variable {
    const variable = this.freshVariable(`_${stem}`);
    this.invented.add(variable);
    return variable;
  }

  /** The graphs of the operation's atoms. Undefined is the default graph. */
  graphsOf(operation: Operation): (Slot | undefined)[] {
    if (operation.type === 'pattern') return [...new Set(this.patterns[operation.index].atoms.map(graphOf))];
    return [...new Set(inputsOf(operation).flatMap((input) => this.graphsOf(input)))];
  }

  /** No rows, with the slots' variables in scope. */
  nothing(slots: readonly Slot[]): Operation {
    const variables = [...new Set(slots)].filter((slot) => isVariable(slot) && !this.parameters.has(slot));
    return { type: 'values', variables, rows: [] };
  }

  /** What `*` stands for. */
  visible(operation: Operation): Variable[] {
    return [...this.scopes.possible(operation)].filter(
      (name) => !this.invented.has(name) && !this.parameters.has(name),
    );
  }
}

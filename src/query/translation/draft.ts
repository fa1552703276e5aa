import type { Operation } from '../algebra/algebra.js';
import { Scopes, type Variables } from '../algebra/scopes.js';
import { inputsOf } from '../algebra/traversal.js';
import {
  type Atom,
  distinctAtoms,
  graphOf,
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

import type { Operation } from '../algebra/algebra.js';
import { Scopes, type Variables } from '../algebra/scopes.js';
import { type Atom, distinctAtoms, type Variable, variablesOf } from '../conjunctive.js';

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

  constructor(
    readonly parameters: Variables,
    private readonly freshVariable: (stem: string) => Variable,
    /** Whether to ask the least of the views, even where the query then runs slower. */
    readonly isFrugal = false,
  ) {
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

  /** What `*` stands for. */
  visible(operation: Operation): Variable[] {
    return [...this.scopes.possible(operation)].filter(
      (name) => !this.invented.has(name) && !this.parameters.has(name),
    );
  }
}

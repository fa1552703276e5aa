import type { GraphNode, TermVariable } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import type { InputError, InputErrorCode } from '../../rdf/input-error.js';
import type { Variables } from '../algebra/scopes.js';
import { isVariable, type Slot, type Variable } from '../conjunctive.js';
import { type Located, spanOf } from '../syntax/nodes.js';
import type { Prologue } from '../syntax/prologue.js';
import type { QueryText } from '../syntax/query-text.js';

const MAX_PARTS = 1_000;

/** The text of a query being translated: its terms, its errors, and how much of it there is. */
export class Source {
  /** Every variable read so far. */
  readonly variables = new Set<Variable>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly text: QueryText,
    private readonly prologue: Prologue,
    private readonly parameters: Variables,
    private readonly maxAtoms: number,
    /** The names of the arguments that take the place of nodes: terms, IN's members, VALUES' rows, LIMIT and OFFSET. */
    readonly given: ReadonlyMap<object, Variable>,
  ) {}

  slotOf(node: GraphNode): Slot {
    const slot = this.given.get(node) ?? this.prologue.slotOf(node);
    if (isVariable(slot)) this.variables.add(slot);
    return slot;
  }

  /** The variable that BIND, AS or VALUES gives a value to. `inScope` are those that must not get a second one. */
  assigned(node: TermVariable, clause: string, inScope?: Variables): Variable {
    const variable = this.slotOf(node);
    if (this.parameters.has(variable)) {
      throw this.error('INVALID_VALUE', `The parameter ${excerpt(node.value)} cannot be assigned by ${clause}.`, node);
    }
    if (inScope?.has(variable)) {
      throw this.error('SYNTAX', `${clause} cannot assign ${excerpt(variable)}, which is already in use.`, node);
    }
    return variable;
  }

  count(what: 'triple patterns' | 'groups, clauses and expressions', node: Partial<Located>): void {
    const count = (this.counts.get(what) ?? 0) + 1;
    this.counts.set(what, count);
    const [limit, setting] =
      what === 'triple patterns' ? [this.maxAtoms, ' (VIEWSMITH_MAX_QUERY_ATOMS)'] : [MAX_PARTS, ''];
    if (count > limit) {
      throw this.error(
        'LIMIT_EXCEEDED',
        `The query has more than ${limit.toLocaleString('en')} ${what}${setting}.`,
        node,
      );
    }
  }

  error(code: InputErrorCode, message: string, node: Partial<Located>): InputError {
    return this.text.error(code, message, spanOf(node).start);
  }

  unsupported(construct: string, reason: string, node: Partial<Located>): InputError {
    return this.error('UNSUPPORTED', `${construct} is not supported. ${reason}`, node);
  }
}

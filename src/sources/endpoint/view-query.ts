import { type ConjunctiveQuery, isVariable, type Slot, substitute, type Variable } from '../../query/conjunctive.js';
import { isLiteral } from '../../rdf/term.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { AtomUnion, FactoredQuery } from '../../reformulation/factored.js';
import { isPlain, JoinPrinter, type SubqueryForm } from '../sparql/join-printer.js';

export const COUNT: Variable = '?count';

/** Servers older than RDF 1.1, such as Virtuoso 7, hold "a" and "a"^^xsd:string apart. */
function withBothSpellings(branch: ConjunctiveQuery): ConjunctiveQuery[] {
  const [[subject, predicate, object, ...graph]] = branch.atoms;
  if (!isLiteral(object) || !object.endsWith('"')) return [branch];
  return [branch, { ...branch, atoms: [[subject, predicate, `${object}^^<${XSD}string>`, ...graph]] }];
}

/** A query as text for other queries to enclose: it has no prologue, and its variables cannot clash with theirs. */
export class ViewQuery {
  readonly columns: readonly Variable[];
  readonly counted: boolean;
  private readonly unions: readonly AtomUnion[];

  constructor(
    { head, unions, counted }: FactoredQuery,
    private readonly form?: SubqueryForm,
  ) {
    const names = new Map<Slot, Variable>();
    const rename = (slot: Slot): Slot => {
      if (isVariable(slot) && !names.has(slot)) names.set(slot, `?v${names.size}`);
      return names.get(slot) ?? slot;
    };
    this.columns = head.map(rename);
    this.counted = counted;
    this.unions = unions.map(({ variables, branches }) => ({
      variables: variables.map(rename),
      branches: branches.map((branch) => substitute(branch, rename)).flatMap(withBothSpellings),
    }));
  }

  get joinsSubquery(): boolean {
    return this.unions.length > 1 && !this.unions.every(isPlain);
  }

  /** What `rows` selects. */
  get selected(): string {
    return [...this.columns, ...(this.counted ? [COUNT] : [])].join(' ');
  }

  /** A pattern with at least one match for each row. It removes no duplicates, so a server can stop at any point. */
  matches(): string {
    const printer = new JoinPrinter(this.unions, this.columns, { prefixes: false });
    return this.unions.map((union) => `{ ${printer.alternatives(union).join('\n')} }`).join('\n');
  }

  /** Each row once, without its count. `restriction` follows the pattern, and may use the columns. */
  distinctRows(restriction = ''): string {
    const pattern = `${this.unions.length === 1 ? this.matches() : this.join(false)}\n${restriction}`;
    if (this.columns.length === 0) return `SELECT (1 AS ?holds) WHERE { ${pattern} } LIMIT 1`;
    return `SELECT DISTINCT ${this.columns.join(' ')} WHERE { ${pattern} }`;
  }

  /** Each row once, with its count if the view is counted. */
  rows(restriction = ''): string {
    if (!this.counted) return this.distinctRows(restriction);
    const columns = this.columns.join(' ');
    const grouping = columns && `GROUP BY ${columns}`;
    return `SELECT ${columns} (COUNT(*) AS ${COUNT}) WHERE { ${this.join(true)}\n${restriction} } ${grouping}`;
  }

  private join(counted: boolean): string {
    return new JoinPrinter(this.unions, this.columns, { prefixes: false }).join(counted, this.form).join('\n');
  }
}

import type { Closure, Operation, OperationOf, Query } from '../../query/algebra/algebra.js';
import type { Expression } from '../../query/algebra/expression.js';
import { graphVariablesOf, operationsOf } from '../../query/algebra/lists.js';
import { Scopes, unionOf } from '../../query/algebra/scopes.js';
import { inputsOf } from '../../query/algebra/traversal.js';
import {
  conjunctiveQuery,
  graphOf,
  inGraph,
  isVariable,
  type Slot,
  type Variable,
  variablesOf,
} from '../../query/conjunctive.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { isBlank, type Term } from '../../rdf/term.js';
import type { AtomUnion } from '../../reformulation/factored.js';
import { atomUnions } from '../../reformulation/factorize.js';
import { unfold } from '../../reformulation/owl/unfold.js';
import { canBeEmpty, inferredClasses, invertedProperties, reformulatePath } from '../../reformulation/path.js';
import { printAggregate, printExpression, printPath, type Spelling } from './expression-printer.js';
import { block, JoinPrinter, unionOfGroups } from './join-printer.js';
import { atomsBelow, graphsOfPath, mergedGraphs, namedGraphs, withoutMerges } from './path-graphs.js';

/** These act on all that stands before them in their group, and a FILTER also on what follows. */
const POSITIONAL: readonly Operation['type'][] = ['join', 'leftJoin', 'minus', 'extend', 'filter', 'orderBy'];

interface Selection {
  readonly select: string;
  readonly where: readonly string[];
  readonly modifiers: readonly string[];
}

function subquery({ select, where, modifiers }: Selection): string[] {
  return block(`{ ${select} WHERE {`, where, ['}', ...modifiers, '}'].join(' '));
}

/** Prints a query's algebra, with a join of unions for each pattern and a wider path for each closure. */
class QueryPrinter implements Spelling {
  private readonly scopes: Scopes;
  private readonly unions: readonly (readonly AtomUnion[])[];
  private readonly joins: JoinPrinter;

  constructor(
    private readonly query: Query,
    private readonly schema: RdfsSchema,
  ) {
    const { patterns, exists, root, template } = query;
    const scopes = new Scopes((index) => variablesOf(patterns[index].atoms), exists);
    const namesIn = (operation: Operation): Set<Slot> =>
      unionOf(scopes.possible(operation), scopes.usedBy(operation), ...inputsOf(operation).map(namesIn));
    const taken = [...unionOf(template.flat(), ...[root, ...exists].map(namesIn))];
    this.scopes = scopes;
    this.unions = patterns.map(({ head, atoms, bag }) =>
      atomUnions(conjunctiveQuery(head, atoms), schema, { minimal: true, counted: bag, taken }),
    );
    this.joins = new JoinPrinter(this.unions.flat(), taken);
  }

  readonly slot = (slot: Slot): string => this.joins.slot(slot);

  exists(index: number): string {
    return block('{', this.group(this.query.exists[index])).join('\n');
  }

  print(): string {
    const { form, root, baseIri } = this.query;
    const merged = mergedGraphs(this.query);
    const named = merged.length > 0 ? namedGraphs(this.query) : [];
    const dataset = [
      ...merged.map((graph) => `\nFROM ${this.slot(graph)}`),
      ...named.map((graph) => `\nFROM NAMED ${this.slot(graph)}`),
    ];
    const { select, where, modifiers } =
      form === 'SELECT'
        ? this.selection(root)
        : {
            select: form === 'ASK' ? form : block('CONSTRUCT {', this.template()).join('\n'),
            where: this.group(root.type === 'project' ? root.input : root),
            modifiers: [],
          };
    return (
      (baseIri === undefined ? '' : `BASE <${baseIri}>\n`) +
      this.joins.query(select + dataset.join(''), where, modifiers)
    );
  }

  private template(): string[] {
    const { template } = this.query;
    const blanks = [...new Set(template.flat().filter(isBlank))];
    const show = (slot: Slot): string => (isBlank(slot) ? `_:b${blanks.indexOf(slot)}` : this.slot(slot));
    return template.map((atom) => `${atom.map(show).join(' ')} .`);
  }

  /** The inside of a group that gives the operation's rows. */
  private group(operation: Operation): string[] {
    switch (operation.type) {
      case 'pattern':
        return this.joins.join(this.query.patterns[operation.index].bag, 'grouped', this.unions[operation.index]);
      case 'closure':
        return this.closureInGraph(operation);
      case 'graph': {
        const { name, names, input } = operation;
        // Without FROM NAMED, the names are those that GRAPH finds by itself.
        const listed = atomsBelow(names, this.query).length === 0 ? this.group(names) : [];
        return [...listed, ...block(`GRAPH ${name} {`, this.group(input))];
      }
      case 'values': {
        const rows = operation.rows.map((row) => `(${row.map((term) => this.slot(term ?? 'UNDEF')).join(' ')})`);
        return block(`VALUES (${operation.variables.join(' ')}) {`, rows);
      }
      case 'join': {
        const [left, right] = [this.opening(operation.left), this.group(operation.right)];
        return [...left, ...(POSITIONAL.includes(operation.right.type) ? block('{', right) : right)];
      }
      case 'leftJoin': {
        const { left, right, condition } = operation;
        return [...this.opening(left), ...block('OPTIONAL {', [...this.opening(right), ...this.filter(condition)])];
      }
      case 'minus':
        return [...this.opening(operation.left), ...block('MINUS {', this.group(operation.right))];
      case 'union':
        return unionOfGroups(operation.inputs.map((input) => this.group(input)));
      case 'filter':
        return [...this.group(operation.input), ...this.filter(operation.condition)];
      case 'extend': {
        const { input, expression, variable } = operation;
        return [...this.opening(input), ...`BIND (${printExpression(expression, this)} AS ${variable})`.split('\n')];
      }
      case 'orderBy':
        return this.group(operation.input);
      case 'group':
        return subquery(this.grouping(operation));
      case 'project':
      case 'distinct':
      case 'slice':
        return subquery(this.selection(operation));
    }
  }

  /** The start of a group, which more may follow. */
  private opening(operation: Operation): string[] {
    const lines = this.group(operation);
    return operation.type === 'filter' || operation.type === 'orderBy' ? block('{', lines) : lines;
  }

  private filter(condition: Expression | undefined): string[] {
    return condition ? `FILTER (${printExpression(condition, this)})`.split('\n') : [];
  }

  /** SPARQL cannot select nothing, and `*` would show variables that the user did not write. */
  private columns(variables: Iterable<Variable>): string {
    return [...variables].join(' ') || this.joins.fresh('unbound');
  }

  private selection(operation: Operation): Selection {
    const sliced = operation.type === 'slice' ? operation.input : operation;
    const projected = sliced.type === 'distinct' ? sliced.input : sliced;
    const rows = projected.type === 'project' ? projected.input : projected;
    const where = this.group(rows);
    const keys = (rows.type === 'orderBy' ? rows.keys : []).map(
      ({ expression, descending }) => `${descending ? 'DESC' : 'ASC'}(${printExpression(expression, this)})`,
    );
    const { offset, limit } = operation.type === 'slice' ? operation : { offset: 0, limit: undefined };
    return {
      select: `SELECT ${sliced.type === 'distinct' ? 'DISTINCT ' : ''}${this.columns(this.scopes.possible(projected))}`,
      where,
      modifiers: [
        ...(keys.length > 0 ? [`ORDER BY ${keys.join(' ')}`] : []),
        ...(limit === undefined ? [] : [`LIMIT ${limit}`]),
        ...(offset > 0 ? [`OFFSET ${offset}`] : []),
      ],
    };
  }

  private grouping(operation: OperationOf<'group'>): Selection {
    const { keys, aggregations, input } = operation;
    const values = aggregations.map(({ aggregate, variable }) => `(${printAggregate(aggregate, this)} AS ${variable})`);
    let where = this.group(input);
    const wholeRows = aggregations.find(({ aggregate }) => aggregate.distinct && !aggregate.expression);
    if (wholeRows) {
      const select = `SELECT ${this.columns(unionOf(wholeRows.distinctOn, keys))}`;
      where = subquery({ select, where, modifiers: [] });
    }
    const columns = [...keys, ...values].join(' ') || `(COUNT(*) AS ${this.joins.fresh('rows')})`;
    return { select: `SELECT ${columns}`, where, modifiers: keys.length > 0 ? [`GROUP BY ${keys.join(' ')}`] : [] };
  }

  private closureInGraph(closure: Closure): string[] {
    const graphs = graphsOfPath(closure, this.query);
    if (graphs.length === 0) {
      const cause = 'A query with FROM NAMED and no FROM has an empty default graph';
      throw new InputError('UNSUPPORTED', `${cause}, and a path with *, + or ? in that cannot be reformulated.`);
    }
    const lines = this.closure({ ...closure, step: withoutMerges(closure.step, this.query) });
    return graphs.length === 1 && graphs[0] ? block(`GRAPH ${graphs[0]} {`, lines) : lines;
  }

  private closure(closure: Closure): string[] {
    const { start, end, modifier } = closure;
    const path = reformulatePath(closure, this.query, this.scopes, this.schema);
    const stated = [`${this.slot(start)} ${printPath(path, this)} ${this.slot(end)} .`];

    // A path of length zero also leads from an inferred class to itself. From a constant, `*` and `?` do so anyway.
    const [node, other] = isVariable(end) ? [start, end] : [end, start];
    const isCovered = !isVariable(node) && (modifier !== '+' || (!isVariable(other) && other !== node));
    if (isCovered || !canBeEmpty(path)) return stated;
    const classes = inferredClasses(node, this.schema, this.joins.fresh);
    if (classes.branches.length === 0) return stated;
    const copy = other === node ? [] : [`BIND (${this.slot(node)} AS ${other})`];
    const where = unionOfGroups([stated, [...this.joins.join(false, 'distinct', [classes]), ...copy]]);
    return subquery({ select: `SELECT DISTINCT ${this.columns(this.scopes.possible(closure))}`, where, modifiers: [] });
  }
}

/** An atom within a `graph` operation is printed within its GRAPH, and so names no graph of its own. */
function withoutGraphVariables(query: Query): Query {
  const variables: readonly (Slot | undefined)[] = graphVariablesOf(query);
  const patterns = query.patterns.map((pattern) => ({
    ...pattern,
    head: pattern.head.filter((variable) => !variables.includes(variable)),
    atoms: pattern.atoms.map((atom) => (variables.includes(graphOf(atom)) ? inGraph(atom, undefined) : atom)),
  }));
  return { ...query, patterns };
}

/** SPARQL that gives on the data as it is what `query` gives on the saturated data, duplicates included. */
export function printReformulation(query: Query, schema: RdfsSchema): string {
  return reformulated(query, schema).sparql;
}

export interface Reformulated {
  readonly sparql: string;
  /** It is exact as long as none of these properties has a literal value. See `invertedProperties`. */
  readonly inverted: readonly Term[];
  /** What it was printed from: the query with its OWL unfolded. */
  readonly unfolded: Query;
}

export function reformulated(written: Query, schema: RdfsSchema): Reformulated {
  const unfolded = unfold(written, schema, { keepsSteps: true });
  const query = withoutGraphVariables(unfolded);
  const closures = operationsOf(query).filter((operation) => operation.type === 'closure');
  const inverted = [...new Set(closures.flatMap((closure) => invertedProperties(closure, query, schema)))];
  const premise = inverted.length > 0 ? `# Exact unless a literal is a value of ${inverted.join(' or ')}.\n` : '';
  return { sparql: premise + new QueryPrinter(query, schema).print(), inverted, unfolded };
}

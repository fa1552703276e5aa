import type { Variable } from '../../query/conjunctive.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import { type Budget, DEFAULT_MAX_ROWS } from '../budget.js';
import { head } from '../operators/head.js';
import { instantiate } from '../operators/instantiate.js';
import type { Operator } from '../operators/operator.js';
import { parameterValues, type QueryParameters } from '../parameters.js';
import { answerColumns, bareName, countRows, givesGraph, type Row } from '../results/answer.js';
import { type ObjectRows, objectRows } from '../results/object-rows.js';
import { eachCopy } from '../rows/duplicates.js';
import type { Relation } from '../rows/relation.js';
import type { Cell, Dictionary } from '../storage/dictionary.js';
import type { Table } from '../storage/table.js';
import { compileQuery } from './compiler.js';

/** One query, compiled once for all values of its parameters. */
export class Plan {
  /** The columns of a result, without question marks. */
  readonly names: readonly string[];
  /** The result's column for each of the answer's, or -1. */
  readonly places: readonly number[];
  private readonly root: Operator;
  private readonly parameterNames: readonly string[];
  private makeObjects: ObjectRows | undefined;
  private parameterIds: readonly number[] = [];

  constructor(
    readonly query: QueryRewriting,
    tables: readonly Table[],
    private readonly dictionary: Dictionary,
  ) {
    const cells = new Map(query.parameters.map((name, at): [Variable, Cell] => [name, () => this.parameterIds[at]]));
    const solutions = compileQuery(query, tables, dictionary, cells);
    const columns = query.variables.filter((name) => cells.has(name) || solutions.variables.includes(name));
    const rows = head(solutions, columns, columns, (name) => cells.get(name));
    this.root = givesGraph(query) ? instantiate(query.template, rows, dictionary) : rows;
    this.names = this.root.variables.map(bareName);
    this.places = answerColumns(query).map((name) => this.names.indexOf(name));
    this.parameterNames = query.parameters.map(bareName);
  }

  /** Reads a result as the rows of `select`. */
  readonly objects = (result: Relation, budget: Budget): Row[] => {
    const size = countRows(result, DEFAULT_MAX_ROWS);
    const { columns } = size === result.size ? result : eachCopy(result, budget);
    this.makeObjects ??= objectRows(this.names);
    return this.makeObjects(size, columns, this.dictionary.object);
  };

  /** The ids of the result hold only while `read` runs. */
  run<Result>(
    parameters: QueryParameters | undefined,
    budget: Budget,
    read: (result: Relation, budget: Budget) => Result,
  ): Result {
    const { dictionary, parameterNames } = this;
    try {
      if (parameters || parameterNames.length > 0) {
        const terms = parameterValues(this.query.name, parameterNames, parameters ?? {});
        this.parameterIds = terms.map((term) => dictionary.idOf(term));
      }
      return read(this.root.run(budget), budget);
    } finally {
      dictionary.endRun();
    }
  }
}

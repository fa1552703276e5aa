import type { Argument, Arguments, Page } from '../../query/algebra/algebra.js';
import type { Variable } from '../../query/conjunctive.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import type { Term } from '../../rdf/term.js';
import { type Budget, DEFAULT_MAX_ROWS } from '../budget.js';
import { head } from '../operators/head.js';
import { instantiate } from '../operators/instantiate.js';
import type { Operator } from '../operators/operator.js';
import { rowsOfPage } from '../operators/slice.js';
import { NO_ARGUMENTS, type Signature, signatureOf } from '../parameters.js';
import { answerColumns, bareName, countRows, givesGraph, type Row } from '../results/answer.js';
import { type ObjectRows, objectRows } from '../results/object-rows.js';
import { eachCopy } from '../rows/duplicates.js';
import type { Relation } from '../rows/relation.js';
import type { Cell, Dictionary } from '../storage/dictionary.js';
import type { Table } from '../storage/table.js';
import { compileQuery } from './compiler.js';

/** One query, compiled once for all of its arguments. */
export class Plan {
  /** The columns of a result, without question marks. */
  readonly names: readonly string[];
  /** The columns of the answer, without question marks. */
  readonly columns: readonly string[];
  /** The result's column for each of the answer's, or -1. */
  readonly places: readonly number[];
  readonly signature: Signature;
  private readonly root: Operator;
  private readonly singles: readonly Variable[];
  private makeObjects: ObjectRows | undefined;
  private given: Arguments = NO_ARGUMENTS;
  private ids: readonly number[] = [];

  constructor(
    readonly query: QueryRewriting,
    tables: readonly Table[],
    readonly dictionary: Dictionary,
  ) {
    this.signature = signatureOf(query);
    const { lists } = this.signature;
    this.singles = query.parameters.filter((name) => !lists.includes(name));
    const cells = new Map(this.singles.map((name, at): [Variable, Cell] => [name, () => this.ids[at]]));
    const solutions = compileQuery(query, tables, dictionary, {
      cells,
      memberParameters: query.parameters.filter((name) => lists.includes(name)),
      argument: (name) => this.given.get(name) as Argument,
    });
    const columns = query.variables.filter((name) => cells.has(name) || solutions.variables.includes(name));
    const rows = head(solutions, columns, columns, (name) => cells.get(name));
    this.root = givesGraph(query) ? instantiate(query.template, rows, dictionary) : rows;
    this.names = this.root.variables.map(bareName);
    this.columns = answerColumns(query);
    this.places = this.columns.map((name) => this.names.indexOf(name));
  }

  /** Reads a result as the rows of `select`. */
  readonly objects = (result: Relation, budget: Budget): Row[] => {
    const size = countRows(result, DEFAULT_MAX_ROWS);
    const { columns } = size === result.size ? result : eachCopy(result, budget);
    this.makeObjects ??= objectRows(this.names);
    return this.makeObjects(size, columns, this.dictionary.object);
  };

  /** The ids of the result hold only while `read` runs. A page is cut from the whole result, so pages never overlap. */
  run<Result>(
    given: Arguments,
    budget: Budget,
    read: (result: Relation, budget: Budget) => Result,
    page?: Page,
  ): Result {
    const { dictionary, singles } = this;
    try {
      this.given = given;
      if (singles.length > 0) this.ids = singles.map((name) => dictionary.idOf(given.get(name) as Term));
      const result = this.root.run(budget);
      return read(page ? rowsOfPage(result, page) : result, budget);
    } finally {
      this.given = NO_ARGUMENTS;
      dictionary.endRun();
    }
  }
}

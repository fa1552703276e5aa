import type { Operation } from '../query/algebra.js';
import { isVariable, type Variable } from '../query/conjunctive.js';
import type { PatternRewriting, QueryRewriting } from '../query/rewriting.js';
import type { Dictionary } from './dictionary.js';
import { planJoins } from './join-order.js';
import { head } from './operators/head.js';
import type { Demand, Operator } from './operators/operator.js';
import { project } from './operators/project.js';
import { setUnion } from './operators/set-union.js';
import { Read } from './read.js';
import type { Table } from './table.js';

/** Turns one query's rewriting into operators, passing down what each step has to give. */
class Compiler {
  constructor(
    private readonly patterns: readonly PatternRewriting[],
    private readonly tables: readonly Table[],
    private readonly dictionary: Dictionary,
  ) {}

  operation(operation: Operation, demand: Demand): Operator {
    switch (operation.type) {
      case 'pattern': {
        const pattern = this.patterns[operation.index];
        if (!pattern.distinct) return this.pattern(pattern, demand);
        return this.asSet(operation, demand, (inner) => this.pattern(pattern, inner));
      }
      case 'project': {
        const variables = new Set(operation.variables.filter((variable) => demand.variables.has(variable)));
        return this.operation(operation.input, { variables, weighted: demand.weighted });
      }
      case 'distinct':
        return this.asSet(operation, demand, (inner) => this.operation(operation.input, inner));
    }
  }

  /** Where duplicates show, a set's rows are told apart by all of its variables, also those that are then dropped. */
  private asSet(operation: Operation, demand: Demand, compile: (inner: Demand) => Operator): Operator {
    if (!demand.weighted) return compile(demand);
    return project(compile({ variables: new Set(this.scope(operation)), weighted: false }), demand);
  }

  private scope(operation: Operation): readonly Variable[] {
    switch (operation.type) {
      case 'pattern':
        return this.patterns[operation.index].variables;
      case 'project':
        return operation.variables;
      case 'distinct':
        return this.scope(operation.input);
    }
  }

  private pattern(pattern: PatternRewriting, demand: Demand): Operator {
    const { tables, dictionary } = this;
    const variables = [...new Set(pattern.variables)].filter((variable) => demand.variables.has(variable));
    const terms = pattern.terms.map((term) => {
      const slots = variables.map((variable) => term.head[pattern.variables.indexOf(variable)]);
      const reads = term.reads.map((read) => new Read(tables[read.view], read.arguments, dictionary));
      const joined = planJoins(reads, { variables: new Set(slots.filter(isVariable)), weighted: demand.weighted });
      return head(joined, variables, slots, dictionary);
    });
    return setUnion(variables, terms);
  }
}

/** The plan gives those of the query's variables that its patterns bind. */
export function compileQuery(query: QueryRewriting, tables: readonly Table[], dictionary: Dictionary): Operator {
  const demand = { variables: new Set(query.variables), weighted: true };
  return new Compiler(query.patterns, tables, dictionary).operation(query.root, demand);
}

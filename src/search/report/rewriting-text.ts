import type { Aggregation, Operation } from '../../query/algebra/algebra.js';
import type { Expression } from '../../query/algebra/expression.js';
import { inputsOf } from '../../query/algebra/traversal.js';
import type { Slot } from '../../query/conjunctive.js';
import type { ConjunctiveRewriting, QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import { shortener } from '../../rdf/prefixes.js';

const JOIN_SIGNS = { join: '⋈', leftJoin: '⟕', minus: '−' };

class RewritingPrinter {
  constructor(
    private readonly query: QueryRewriting,
    private readonly views: readonly ViewDefinition[],
    private readonly shorten: (slot: Slot) => string,
  ) {}

  print(): string {
    const { form, template, root } = this.query;
    if (form === 'SELECT') return this.show(root);
    const triples = template.map((atom) => atom.map(this.shorten).join(' ')).join(' . ');
    return `${form}${triples && `[${triples}]`}(${this.show(root)})`;
  }

  private show(operation: Operation): string {
    const { shorten } = this;
    const applied = (name: string, details: readonly string[], separator = ' '): string =>
      `${name}[${details.join(separator)}](${inputsOf(operation)
        .map((input) => this.show(input))
        .join(', ')})`;
    switch (operation.type) {
      case 'pattern': {
        const { terms } = this.query.patterns[operation.index];
        const projected = (term: ConjunctiveRewriting): string =>
          `π[${term.head.map(shorten).join(' ')}](${this.reads(term)})`;
        return terms.length === 1 ? this.reads(terms[0]) : terms.map(projected).join(' ∪ ');
      }
      case 'closure': {
        const { start, from, to, modifier, end } = operation;
        return applied('path', [shorten(start), `(${from} → ${to})${modifier}`, shorten(end)]);
      }
      case 'graph':
        return applied('graph', [`${operation.variable} := ${operation.name}`]);
      case 'values': {
        const rows = operation.rows.map((row) => `(${row.map((term) => (term ? shorten(term) : 'UNDEF')).join(' ')})`);
        return `values[${operation.variables.join(' ')}]{${rows.join(' ')}}`;
      }
      case 'join':
      case 'leftJoin':
      case 'minus': {
        const condition = 'condition' in operation && operation.condition;
        const sign = JOIN_SIGNS[operation.type] + (condition ? `[${this.expression(condition)}]` : '');
        return `(${this.show(operation.left)}) ${sign} (${this.show(operation.right)})`;
      }
      case 'union':
        return operation.inputs.map((input) => `(${this.show(input)})`).join(' ⊎ ');
      case 'filter':
        return applied('σ', [this.expression(operation.condition)]);
      case 'extend':
        return applied('ε', [`${operation.variable} := ${this.expression(operation.expression)}`]);
      case 'group':
        return applied('γ', [...operation.keys, ...operation.aggregations.map((item) => this.aggregation(item))], ', ');
      case 'orderBy':
        return applied(
          'τ',
          operation.keys.map((key) => this.expression(key.expression) + (key.descending ? ' DESC' : '')),
          ', ',
        );
      case 'project':
        return applied('π', operation.variables);
      case 'distinct':
        return `δ(${this.show(operation.input)})`;
      case 'slice':
        return applied('slice', [
          `${operation.offset}:${operation.limit === undefined ? '' : operation.offset + operation.limit}`,
        ]);
    }
  }

  private reads({ reads }: ConjunctiveRewriting): string {
    const shown = reads.map((read) => `${this.views[read.view].name}(${read.arguments.map(this.shorten).join(', ')})`);
    return shown.join(' ⋈ ') || '{()}';
  }

  private aggregation({ variable, aggregate: { name, distinct, expression } }: Aggregation): string {
    return `${variable} := ${name}(${distinct ? 'DISTINCT ' : ''}${expression ? this.expression(expression) : '*'})`;
  }

  private expression(expression: Expression, isOperand = false): string {
    if (expression.type === 'variable') return expression.name;
    if (expression.type === 'constant') return this.shorten(expression.term);
    if (expression.type === 'exists') return `∃(${this.show(this.query.exists[expression.index])})`;
    const { name } = expression;
    const isOperator = !/^[a-z]/.test(name);
    const args = expression.args.map((argument) => this.expression(argument, isOperator));
    if (!isOperator) return `${name.includes(':') ? this.shorten(`<${name}>`) : name}(${args.join(', ')})`;
    if (args.length === 1) return name + args[0];
    return isOperand ? `(${args.join(` ${name} `)})` : args.join(` ${name} `);
  }
}

/** Relational algebra, such as `π[?x](v1(?x, ex:c) ⋈ v2(?x, ?y))`. docs/sparql.md lists the signs. */
export function rewritingText(query: QueryRewriting, views: readonly ViewDefinition[]): string {
  // The prefixes depend on all the terms that the text shows, so a first pass collects those.
  const slots: Slot[] = [];
  const collect = (slot: Slot): string => slots[slots.push(slot) - 1];
  new RewritingPrinter(query, views, collect).print();
  return new RewritingPrinter(query, views, shortener(slots).shorten).print();
}

import type { Operation } from '../query/algebra.js';
import type { ConjunctiveRewriting, QueryRewriting, ViewDefinition } from '../query/rewriting.js';
import { shortener } from '../rdf/prefixes.js';

/** Relational algebra, such as `π[?x](v1(?x, ex:c) ⋈ v2(?x, ?y))`. δ removes duplicates. */
export function rewritingText({ root, patterns }: QueryRewriting, views: readonly ViewDefinition[]): string {
  const terms = patterns.flatMap((pattern) => pattern.terms);
  const { shorten } = shortener(
    terms.flatMap(({ head, reads }) => [...head, ...reads.flatMap((read) => read.arguments)]),
  );

  const join = ({ reads }: ConjunctiveRewriting): string =>
    reads.map((read) => `${views[read.view].name}(${read.arguments.map(shorten).join(', ')})`).join(' ⋈ ') || '{()}';
  const projected = (term: ConjunctiveRewriting): string => `π[${term.head.map(shorten).join(' ')}](${join(term)})`;

  const show = (operation: Operation): string => {
    switch (operation.type) {
      case 'pattern': {
        const { terms: union } = patterns[operation.index];
        return union.length === 1 ? join(union[0]) : union.map(projected).join(' ∪ ');
      }
      case 'project':
        return `π[${operation.variables.join(' ')}](${show(operation.input)})`;
      case 'distinct':
        return `δ(${show(operation.input)})`;
    }
  };
  return show(root);
}

import type { ContextDefinition, GraphNode, TermIri } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import { resolveIri } from '../../rdf/resolve-iri.js';
import { checkIri, iri, literal } from '../../rdf/term.js';
import type { Slot } from '../conjunctive.js';
import { spanOf } from './nodes.js';
import type { QueryText } from './query-text.js';

/** A query's BASE and PREFIX declarations, which turn the terms of its syntax tree into slots. */
export class Prologue {
  private readonly namespaces = new Map<string, string>();

  constructor(
    private readonly text: QueryText,
    declarations: readonly ContextDefinition[],
    public base: string | undefined,
  ) {
    for (const declaration of declarations) {
      const value = resolveIri(declaration.value.value, this.base);
      if (declaration.subType === 'base') this.base = value;
      else this.namespaces.set(declaration.key, value);
    }
  }

  /** A blank node stays one, under a label that is unique in the query. A list or a bracket gives its own. */
  slotOf(node: GraphNode): Slot {
    const term = node.type === 'term' ? node : node.identifier;
    switch (term.subType) {
      case 'variable':
        return `?${term.value}`;
      case 'blankNode':
        return `_:${term.label}`;
      case 'namedNode':
        return iri(this.absolute(term));
      case 'literal': {
        const { value, langOrIri } = term;
        return literal(
          value,
          typeof langOrIri === 'object' ? { datatype: this.absolute(langOrIri) } : { language: langOrIri },
        );
      }
    }
  }

  private absolute(term: TermIri): string {
    const { start } = spanOf(term);
    if (!('prefix' in term) || term.prefix === undefined) {
      return this.text.at(start, () => checkIri(resolveIri(term.value, this.base)));
    }
    const namespace = this.namespaces.get(term.prefix);
    if (namespace === undefined) {
      throw this.text.error('SYNTAX', `The prefix ${excerpt(`${term.prefix}:`)} is not declared.`, start);
    }
    return this.text.at(start, () => checkIri(namespace + term.value.replaceAll('\\', '')));
  }
}

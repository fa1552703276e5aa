import type { ContextDefinition, GraphNode, TermIri } from '@traqula/rules-sparql-1-1';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { resolveIri } from '../../rdf/resolve-iri.js';
import { checkIri, iri, literal } from '../../rdf/term.js';
import type { Slot } from '../conjunctive.js';
import { spanOf } from './nodes.js';
import { USUAL_PREFIXES } from './predefined-prefixes.js';
import type { QueryText } from './query-text.js';

/** The base and the prefixes of a query. Its methods give an absolute IRI, or throw `InputError` without a place. */
export class Namespaces {
  private readonly byPrefix = new Map<string, string>();

  constructor(
    declarations: readonly ContextDefinition[],
    public base: string | undefined,
  ) {
    for (const declaration of declarations) {
      const value = resolveIri(declaration.value.value, this.base);
      if (declaration.subType === 'base') this.base = value;
      else this.byPrefix.set(declaration.key, value);
    }
  }

  resolve(reference: string): string {
    return checkIri(resolveIri(reference, this.base));
  }

  expand(prefix: string, local: string): string {
    const namespace = this.byPrefix.get(prefix) ?? USUAL_PREFIXES.get(prefix);
    if (namespace === undefined) throw new InputError('SYNTAX', `The prefix ${excerpt(`${prefix}:`)} is not declared.`);
    return checkIri(namespace + local.replaceAll('\\', ''));
  }
}

/** Turns the terms of a query's syntax tree into slots, by its BASE and PREFIX declarations. */
export class Prologue {
  readonly namespaces: Namespaces;

  constructor(
    private readonly text: QueryText,
    declarations: readonly ContextDefinition[],
    base: string | undefined,
  ) {
    this.namespaces = new Namespaces(declarations, base);
  }

  get base(): string | undefined {
    return this.namespaces.base;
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
    const { namespaces } = this;
    return this.text.at(spanOf(term).start, () =>
      'prefix' in term && term.prefix !== undefined
        ? namespaces.expand(term.prefix, term.value)
        : namespaces.resolve(term.value),
    );
  }
}

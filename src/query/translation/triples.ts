import type { GraphNode, Path, PathNegated, TripleNesting } from '@traqula/rules-sparql-1-1';
import { isBlank } from '../../rdf/term.js';
import type { Operation } from '../algebra/algebra.js';
import type { Expression } from '../algebra/expression.js';
import type { Slot, Variable } from '../conjunctive.js';
import type { Dataset } from './dataset.js';
import type { Draft } from './draft.js';
import { joined } from './join.js';
import type { Source } from './source.js';
import { isHint, magicOf } from './store-extensions.js';

/** Sections 18.2.2.3 and 18.2.2.4: triple patterns and property paths. */
export class TripleTranslator {
  private readonly blanks = new Map<Slot, Variable>();

  constructor(
    private readonly source: Source,
    private readonly draft: Draft,
    private readonly dataset: Dataset,
  ) {}

  translate({ subject, predicate, object }: TripleNesting): Operation {
    const [start, end] = [this.slotOf(subject), this.slotOf(object)];
    return predicate.subType === 'variable' ? this.atom(start, predicate, end) : this.path(start, predicate, end);
  }

  private slotOf(node: GraphNode): Slot {
    const slot = this.source.slotOf(node);
    if (!isBlank(slot)) return slot;
    const variable = this.blanks.get(slot) ?? this.draft.invent('b');
    this.blanks.set(slot, variable);
    return variable;
  }

  private atom(subject: Slot, predicate: GraphNode, object: Slot): Operation {
    const property = this.source.slotOf(predicate);
    const magic = magicOf(property);
    if (magic) throw this.source.unsupported(magic.name, magic.reason, predicate);
    return isHint(property) ? this.draft.pattern([]) : this.dataset.match([subject, property, object], predicate);
  }

  private path(start: Slot, path: Path, end: Slot): Operation {
    const { draft } = this;
    if (path.type === 'term') return this.atom(start, path, end);
    switch (path.subType) {
      case '^':
        return this.path(end, path.items[0], start);
      case '|':
        return { type: 'union', inputs: path.items.map((item) => this.path(start, item, end)) };
      case '/': {
        const stops = [start, ...path.items.slice(1).map(() => draft.invent('n')), end];
        return path.items
          .map((item, at) => this.path(stops[at], item, stops[at + 1]))
          .reduce((left, right) => joined(left, right, draft));
      }
      case '!':
        return this.negated(start, path, end);
      default: {
        const [from, to] = [draft.invent('from'), draft.invent('to')];
        return {
          type: 'closure',
          modifier: path.subType,
          start,
          end,
          from,
          to,
          step: this.path(from, path.items[0], to),
        };
      }
    }
  }

  private negated(start: Slot, path: PathNegated, end: Slot): Operation {
    const [set] = path.items;
    const members = set.subType === '|' ? set.items : [set];
    const forward = members.flatMap((member) => (member.type === 'term' ? [member] : []));
    const backward = members.flatMap((member) => (member.type === 'term' ? [] : member.items));
    const anyBut = (subject: Slot, excluded: readonly GraphNode[], object: Slot): Operation[] => {
      if (excluded.length === 0) return [];
      const name = this.draft.invent('p');
      const terms = excluded.map((node): Expression => ({ type: 'constant', term: this.source.slotOf(node) }));
      const condition: Expression = { type: 'call', name: 'notin', args: [{ type: 'variable', name }, ...terms] };
      return [{ type: 'filter', condition, input: this.dataset.match([subject, name, object], path) }];
    };
    const inputs = [...anyBut(start, forward, end), ...anyBut(end, backward, start)];
    return inputs.length === 1 ? inputs[0] : { type: 'union', inputs };
  }
}

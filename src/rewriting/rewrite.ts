import type { Operation, Pattern, Query } from '../query/algebra/algebra.js';
import { inputsOf, withInputs } from '../query/algebra/traversal.js';
import {
  type Atom,
  atomText,
  type ConjunctiveQuery,
  isVariable,
  type Slot,
  variablesOf,
} from '../query/conjunctive.js';
import type { ConjunctiveRewriting, PatternRewriting, QueryRewriting } from '../query/rewriting.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { asWritten, type PatternUnion, preReformulated } from '../reformulation/pattern-union.js';
import { CoverSearch, type SizedView } from './cover.js';

/** What queries are rewritten over. */
export interface Catalogue {
  readonly views: readonly SizedView[];
  /** Its rules with several premises are in no view's rows. `rewriteEitherWay` unfolds them. */
  readonly schema?: RdfsSchema;
  /** Set if the views' rows lack the inferences of this schema, which the rewritings then have to make. */
  readonly unapplied?: RdfsSchema;
  /** Whether it is certain that no parameter will be given a term of that schema. */
  readonly hasPlainParameters?: boolean;
}

/** Why the views cannot answer a pattern. */
export interface Gap {
  readonly atoms: readonly Atom[];
  /**
   * `triples`: no view gives these atoms. `columns`: the views hide these variables of them. `counts`: they lack the
   * duplicates. `join`: each atom is in some view, and no join of those is exact. `effort`: the search gave up.
   */
  readonly lacks: 'triples' | 'columns' | 'counts' | 'join' | 'effort';
  readonly columns?: readonly Slot[];
}

function gapIn(term: ConjunctiveQuery, bag: boolean, views: readonly SizedView[]): Gap {
  const { atoms } = term;
  const isCovered = (head: readonly Slot[]): boolean =>
    new CoverSearch({ ...term, head }, false, views).reads() !== undefined;
  if (bag && isCovered(term.head)) return { atoms, lacks: 'counts' };
  const bare = new CoverSearch({ ...term, head: [] }, false, views);
  const lacking = bare.lackingAtoms();
  if (lacking.length > 0) return { atoms: lacking, lacks: 'triples' };
  if (!bare.reads()) return { atoms, lacks: 'join' };
  const needed = term.head.filter(isVariable);
  const hidden = needed.filter((variable) => !isCovered([variable]));
  return { atoms, lacks: 'columns', columns: hidden.length > 0 ? hidden : needed };
}

function rewriteUnion({ variables, bag, terms }: PatternUnion, views: readonly SizedView[]): PatternRewriting | Gap {
  const rewritten: ConjunctiveRewriting[] = [];
  for (const term of terms) {
    const search = new CoverSearch(term, bag, views);
    const reads = search.reads();
    if (!reads) return search.hasGivenUp ? { atoms: term.atoms, lacks: 'effort' } : gapIn(term, bag, views);
    rewritten.push({ head: term.head, reads });
  }
  return { variables, distinct: !bag, terms: rewritten };
}

/** The pattern is the join of what this gives. */
function rewritePattern(
  pattern: Pattern,
  { parameters }: Query,
  { views, unapplied, hasPlainParameters }: Catalogue,
): PatternRewriting[] | Gap {
  const rewrite = (part: Pick<Pattern, 'head' | 'atoms' | 'bag'>): PatternRewriting | Gap => {
    const union = unapplied ? preReformulated(part, unapplied).union : asWritten(part);
    if (!union) return { atoms: part.atoms, lacks: 'effort' };
    const canHold = (slot: Slot, at: number): boolean =>
      !hasPlainParameters || isVariable(slot) || !parameters.includes(union.variables[at]);
    return rewriteUnion({ ...union, terms: union.terms.filter(({ head }) => head.every(canHold)) }, views);
  };
  const whole = rewrite(pattern);
  if (!('lacks' in whole)) return [whole];
  if (!unapplied) return whole;
  // A union for each atom is shorter than one for them all, and can be made of views that hold single triples.
  const parts: PatternRewriting[] = [];
  for (const atom of pattern.atoms) {
    const part = rewrite({ head: variablesOf([atom]), atoms: [atom], bag: false });
    if ('lacks' in part) return whole.lacks === 'effort' ? part : whole;
    parts.push(part);
  }
  return parts;
}

/** The query's own algebra, with an equivalent join of views for each of its patterns. */
export function rewriteQuery(name: string, query: Query, catalogue: Catalogue): QueryRewriting | Gap {
  const patterns: PatternRewriting[] = [];
  const leaves: Operation[] = [];
  for (const pattern of query.patterns) {
    const parts = rewritePattern(pattern, query, catalogue);
    if ('lacks' in parts) return parts;
    const reads = parts.map((part): Operation => ({ type: 'pattern', index: patterns.push(part) - 1 }));
    leaves.push(reads.reduce((left, right) => ({ type: 'join', left, right })));
  }
  const overViews = (operation: Operation): Operation =>
    operation.type === 'pattern' ? leaves[operation.index] : withInputs(operation, inputsOf(operation).map(overViews));
  return { ...query, name, patterns, root: overViews(query.root), exists: query.exists.map(overViews) };
}

const MAX_ATOMS_SHOWN = 12;
const MAX_SLOT_CHARACTERS = 200;

/** For people. `show` gives what the query has in a slot's place. */
export function describeGap({ atoms, lacks, columns = [] }: Gap, show: (slot: Slot) => string): string {
  const shown = (slot: Slot): string => show(slot).replace(new RegExp(`(?<=^.{${MAX_SLOT_CHARACTERS}}).+`, 'su'), '…');
  const triples = atoms.slice(0, MAX_ATOMS_SHOWN).map((atom) => atomText(atom, shown));
  const pattern = `the pattern { ${[...triples, ...(atoms.length > MAX_ATOMS_SHOWN ? ['…'] : [])].join(' . ')} }`;
  switch (lacks) {
    case 'triples': {
      // The translation invents such an atom to find the graphs.
      const listsGraphs = atoms.some(
        (atom) => atom.length > 3 && atom.slice(0, 3).every((slot) => /^\?_[spo]\d/.test(slot)),
      );
      return `No view covers ${pattern}${listsGraphs ? ', which tells the query what named graphs there are' : ''}.`;
    }
    case 'columns':
      return `No view covers ${pattern} with a column for ${columns.map(shown).join(' and ')}.`;
    case 'counts':
      return `No view covers ${pattern} with its duplicates. The views can answer it under DISTINCT.`;
    case 'join':
      return `No view covers ${pattern}. Its triple patterns are in the views, but without the columns that join them.`;
    case 'effort':
      return `No view was found to cover ${pattern}, which is too large to try in every way.`;
  }
}

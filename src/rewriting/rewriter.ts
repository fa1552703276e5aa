import { RecentlyUsed } from '../caching/recently-used.js';
import type { Argument, Arguments, Query, QueryForm } from '../query/algebra/algebra.js';
import { isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import { translateQuery } from '../query/parse.js';
import type { QueryRewriting } from '../query/rewriting.js';
import type { ParsedTemplate, Role } from '../query/template/template.js';
import { CACHE_BOUNDS, type FilledTemplate, TemplateCache } from '../query/template/template-cache.js';
import { PSEUDO_GRAPHS } from '../query/translation/store-extensions.js';
import { printable } from '../rdf/escapes.js';
import { READ_CEILINGS } from '../rdf/read-limits.js';
import { termsOfSchema } from '../rdf/schema.js';
import type { Term } from '../rdf/term.js';
import { needsUnfolding } from '../reformulation/owl/theory.js';
import { unfold } from '../reformulation/owl/unfold.js';
import type { Namer, WorkloadNames } from './names.js';
import { type Catalogue, describeGap, type Gap, rewriteQuery } from './rewrite.js';

/** A plan takes some tens of times the memory of its text. */
const PLAN_BOUNDS = { entries: 1_000, size: CACHE_BOUNDS.size / 4 };

/** A template with its fixed fillers. */
interface Outline {
  readonly id: number;
  readonly roles: readonly Role[];
  readonly fixedTerms: ReadonlySet<Term>;
}

interface Compiled {
  readonly form: QueryForm;
  readonly outcome: QueryRewriting | Gap;
  /** The name of the argument that each filler gives, if it gives one. */
  readonly names: readonly (Variable | undefined)[];
  readonly namer?: Namer;
}

export type Rewritten = { readonly form: QueryForm } & (
  | {
      /** The same object for all the texts that share a plan. */
      readonly rewriting: QueryRewriting;
      readonly given: Arguments;
      /** Of the workload query that the text is, if the rewriter knows the workload. */
      readonly name?: string;
    }
  /** Names the pattern that the views lack. */
  | { readonly refusal: string }
);

/**
 * Rewrites the query of a parsed text, or says what the views lack. The usual arrangement of a query asks for small
 * patterns that can be looked up, but the views may hold only their join.
 */
export function rewriteEitherWay(
  name: string,
  translate: (isFrugal: boolean) => Query,
  catalogue: Catalogue,
): { readonly query: Query; readonly outcome: QueryRewriting | Gap } {
  const { schema, hasPlainParameters } = catalogue;
  const rewrite = (written: Query): QueryRewriting | Gap =>
    rewriteQuery(name, schema ? unfold(written, schema, { hasPlainParameters }) : written, catalogue);
  const query = translate(false);
  const outcome = rewrite(query);
  if (!('lacks' in outcome)) return { query, outcome };
  const frugal = translate(true);
  const second = JSON.stringify(frugal) === JSON.stringify(query) ? outcome : rewrite(frugal);
  return { query, outcome: 'lacks' in second ? outcome : second };
}

/** Rewrites SPARQL texts over one set of views. Texts that differ only in their fillers share a plan, and are not parsed. */
export class Rewriter {
  private readonly outlines: TemplateCache<Outline>;
  private readonly compiled = new RecentlyUsed<Compiled>(PLAN_BOUNDS);
  private readonly catalogue: Catalogue;
  /** Those of the views and of a schema that the rewritings apply, and those that are refused. Such a term stays in a plan as itself. */
  private readonly knownTerms: ReadonlySet<Slot>;
  private count = 0;

  constructor(
    catalogue: Catalogue,
    private readonly workload?: WorkloadNames,
  ) {
    const { views, schema, unapplied } = catalogue;
    const applied = schema && needsUnfolding(schema) ? schema : unapplied;
    const slots = [
      ...views.flatMap(({ atoms }) => atoms.flat()),
      ...(applied ? termsOfSchema(applied) : []),
      ...PSEUDO_GRAPHS,
    ];
    this.knownTerms = new Set(slots.filter((slot) => !isVariable(slot)));
    this.catalogue = { ...catalogue, hasPlainParameters: true };
    this.outlines = new TemplateCache(READ_CEILINGS, ({ template: { roles }, fixedTerms }) => ({
      id: this.count++,
      roles,
      fixedTerms,
    }));
  }

  /** Throws `InputError` for a text that is no query, or one that no views could answer. */
  rewrite(sparql: string): Rewritten {
    let filled = this.outlines.read(sparql);
    let compiled = this.compiled.get(this.guardOf(filled).key);
    if (!compiled) {
      if (!filled.parsed) filled = this.outlines.parse(sparql);
      const { key, leaders } = this.guardOf(filled);
      compiled = this.compile(filled.parsed as ParsedTemplate, leaders);
      this.compiled.set(key, compiled, sparql.length);
    }
    const { form, outcome, names, namer } = compiled;
    const given = new Map<Variable, Argument>();
    for (let at = 0; at < names.length; at++) {
      const name = names[at];
      if (name) given.set(name, filled.values[at] as Argument);
    }
    if (!('lacks' in outcome)) return { form, rewriting: outcome, given, name: namer?.(given) };
    return { form, refusal: describeGap(outcome, (slot) => printable((given.get(slot) as Term | undefined) ?? slot)) };
  }

  /**
   * A rewriting depends on the subjects, objects and graphs in two ways alone: which of them are equal, and which are known
   * terms or terms of the template. The key says both. `leaders` has, for each filler that becomes an argument, the first
   * one that must have the same value.
   */
  private guardOf({ value, values }: FilledTemplate<Outline>): { key: string; leaders: (number | undefined)[] } {
    const firsts = new Map<Term, number>();
    let key = String(value.id);
    const leaders = value.roles.map((role, at) => {
      if (role !== 'node') return role === 'fixed' ? undefined : at;
      const term = values[at] as Term;
      let leader = firsts.get(term);
      if (leader === undefined && !this.knownTerms.has(term) && !value.fixedTerms.has(term)) {
        leader = at;
        firsts.set(term, at);
      }
      key += `\n${leader ?? term}`;
      return leader;
    });
    return { key, leaders };
  }

  private compile({ syntax, template, holes }: ParsedTemplate, leaders: readonly (number | undefined)[]): Compiled {
    // No query can spell these names.
    const names = leaders.map((leader) => (leader === undefined ? undefined : `?#${leader}`));
    const given = new Map<object, Variable>();
    const parameters = new Set<Variable>();
    for (const [node, hole] of holes) {
      const name = names[hole];
      if (!name) continue;
      given.set(node, name);
      if (template.roles[hole] !== 'rows' && template.roles[hole] !== 'page') parameters.add(name);
    }
    const translate = (isFrugal: boolean): Query => translateQuery(syntax, { parameters, given, isFrugal }).query;
    const { query, outcome } = rewriteEitherWay('', translate, this.catalogue);
    return { form: query.form, outcome, names, namer: 'lacks' in outcome ? undefined : this.workload?.namerFor(query) };
  }
}

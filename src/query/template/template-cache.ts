import { RecentlyUsed } from '../../caching/recently-used.js';
import { InputError } from '../../rdf/input-error.js';
import type { QueryLimits } from '../../rdf/read-limits.js';
import type { Argument } from '../algebra/algebra.js';
import { checkLength, readSyntax } from '../parse.js';
import { expand } from '../syntax/query-text.js';
import { scan } from './scan.js';
import { type ParsedTemplate, parseTemplate, type Template } from './template.js';

/** Each entry counts as the whole text that it was made from, since its strings are parts of that and keep it alive. */
export const CACHE_BOUNDS = { entries: 2_000, size: 8_000_000 };

export interface FilledTemplate<Value> {
  /** What was made of the first text with this template and these fixed fillers. */
  readonly value: Value;
  /** Of this text: one for each filler, and undefined for a fixed one. */
  readonly values: readonly (Argument | undefined)[];
  /** Absent if the parser was spared. */
  readonly parsed?: ParsedTemplate;
}

interface Known {
  readonly id: number;
  readonly template: Template;
}

/** Reads texts, and parses only the first of each template. It forgets those that were used longest ago. */
export class TemplateCache<Value> {
  private readonly templates = new RecentlyUsed<Known>(CACHE_BOUNDS);
  private readonly made = new RecentlyUsed<Value>(CACHE_BOUNDS);
  private count = 0;

  constructor(
    private readonly limits: QueryLimits,
    private readonly make: (parsed: ParsedTemplate) => Value,
  ) {}

  /** Throws `InputError`. */
  read(sparql: string): FilledTemplate<Value> {
    try {
      checkLength(sparql);
      const text = expand(sparql);
      const { key, fillers } = scan(text);
      const known = this.templates.get(key);
      const value = known && this.made.get(`${known.id} ${known.template.fixedText(text, fillers)}`);
      if (known && value !== undefined) return { value, values: known.template.valuesOf(fillers) };
    } catch (error) {
      // The parser says what is wrong, and where. A string of many thousand escapes can overflow a regular expression.
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    }
    return this.parse(sparql);
  }

  /** The same, by way of the parser. */
  parse(sparql: string): Required<FilledTemplate<Value>> {
    const syntax = readSyntax(sparql, this.limits);
    const text = syntax.text.expanded;
    const { key, fillers } = scan(text);
    const parsed = parseTemplate(syntax, fillers);
    const { template } = parsed;
    let known = this.templates.get(key);
    if (known?.template.roles.join() !== template.roles.join()) {
      known = { id: this.count++, template };
      this.templates.set(key, known, sparql.length);
    }
    const madeKey = `${known.id} ${template.fixedText(text, fillers)}`;
    const value = this.made.get(madeKey) ?? this.make(parsed);
    this.made.set(madeKey, value, sparql.length);
    return { value, values: template.valuesOf(fillers), parsed };
  }
}

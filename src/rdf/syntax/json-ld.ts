import { setImmediate } from 'node:timers/promises';
import { excerpt, printable } from '../escapes.js';
import { InputError } from '../input-error.js';
import { hasScheme } from '../term.js';
import { type Expanded, ExpandedJsonLd } from './expanded-json-ld.js';
import { parseJsonDocument } from './json.js';
import type { ParserSettings, SyntaxParser } from './syntax-parser.js';

/** The document is held whole, since a context may come after the keys that it defines. */
const MAX_CHARACTERS = 32_000_000;
const NODES_AT_ONCE = 500;
const MAX_KEYS_NAMED = 5;

function* slices<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let at = 0; at < items.length; at += NODES_AT_ONCE) yield items.slice(at, at + NODES_AT_ONCE);
}

/** An object that only holds a list of nodes, and so can be repeated around each slice of them. */
function isWrapper(value: unknown): value is { '@graph': unknown[] } {
  return (
    Array.isArray(Object(value)['@graph']) &&
    Object.keys(Object(value)).every((key) => ['@context', '@graph', '@id'].includes(key))
  );
}

/** Documents that together say the same. Expanding one keeps the process busy, so they should be small. */
function* partsOf(document: object): Generator<object> {
  const items: unknown[] = [document].flat();
  // In a list, a wrapper without a name is one graph with a blank name, and its slices would be several.
  const canBeCut = (item: unknown): item is { '@graph': unknown[] } =>
    isWrapper(item) && (item === document || '@id' in item);
  yield* slices(items.filter((item) => !canBeCut(item)));
  for (const wrapper of items.filter(canBeCut)) {
    for (const nodes of slices(wrapper['@graph'])) yield { ...wrapper, '@graph': nodes };
  }
}

export class JsonLdSyntaxParser implements SyntaxParser {
  private readonly reader: ExpandedJsonLd;
  private readonly ignoredKeys = new Set<string>();
  private text = '';
  private parts?: Iterator<object>;
  private hasTriples = false;

  constructor(private readonly settings: ParserSettings) {
    const emit: ParserSettings['emit'] = (triple) => {
      this.hasTriples = true;
      settings.emit(triple);
    };
    this.reader = new ExpandedJsonLd({ ...settings, emit }, (key) => this.ignoredKeys.add(key));
  }

  write(text: string): void {
    this.text += text;
    if (this.text.length <= MAX_CHARACTERS) return;
    const limit = MAX_CHARACTERS.toLocaleString('en');
    throw new InputError('LIMIT_EXCEEDED', `JSON-LD is read up to ${limit} characters. Split it, or use N-Quads.`);
  }

  end(): void {
    if (this.text.trim()) this.parts = partsOf(parseJsonDocument(this.text, this.settings.maxDepth));
  }

  async readOn(): Promise<boolean> {
    const part = this.parts?.next();
    if (!part || part.done) {
      this.reportIgnoredKeys();
      return false;
    }
    for (const node of await this.expand(part.value)) this.reader.read(node);
    // The library only waits for promises, which would keep other requests out.
    await setImmediate();
    return true;
  }

  private async expand(part: object): Promise<Expanded[]> {
    // Loaded late, since it would slow down the start of every command.
    const { default: jsonld } = await import('jsonld');
    // The library takes an IRI with a space for a relative one, and would give it the scheme of the base.
    jsonld.url.isAbsolute = (value): boolean => hasScheme(value) || /^_:/.test(value);
    let refusal: InputError | undefined;
    try {
      return (await jsonld.expand(part, {
        base: this.settings.baseIri ?? null,
        documentLoader: (url): Promise<never> => {
          const message = `The context ${excerpt(url)} is remote, and nothing is fetched. Put its content in the file.`;
          refusal = new InputError('UNSUPPORTED', message);
          return Promise.reject(refusal);
        },
        eventHandler: ({ event: { code, details } }): void => {
          if (code === 'invalid property' && details.expandedProperty) this.ignoredKeys.add(String(details.property));
        },
      })) as Expanded[];
    } catch (error) {
      const cause = (error as Error).message.replace(/^Invalid JSON-LD syntax; |\.$/g, '');
      throw refusal ?? new InputError('SYNTAX', `Not valid JSON-LD: ${printable(cause.slice(0, 200))}.`);
    }
  }

  private reportIgnoredKeys(): void {
    if (this.ignoredKeys.size === 0) return;
    const more = this.ignoredKeys.size - MAX_KEYS_NAMED;
    const named = [...this.ignoredKeys].slice(0, MAX_KEYS_NAMED).map(excerpt).join(', ');
    const cause = `no @context gives an IRI to ${named}${more > 0 ? ` or ${more} more keys` : ''}`;
    if (!this.hasTriples) throw new InputError('SYNTAX', `This is JSON but not JSON-LD: ${cause}.`, { line: 1 });
    this.settings.warn?.({ code: 'IGNORED_KEY', message: `Some values are left out, because ${cause}.` });
  }
}

import { excerpt } from '../escapes.js';
import { InputError } from '../input-error.js';

const MAX_ENTITY_CHARACTERS = 10_000;
const MAX_ENTITY_DEPTH = 16;
const DECLARATION = /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const PREDEFINED = Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" });

/** The entities that a DOCTYPE declares. Each is expanded when first used, and nothing is ever fetched. */
export class XmlEntities {
  /** Undefined for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string>(PREDEFINED);

  constructor(doctype: string) {
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      if (name && !this.declared.has(name)) this.declared.set(name, doubleQuoted ?? singleQuoted);
    }
  }

  names(): Iterable<string> {
    return this.declared.keys();
  }

  textOf(name: string, depth = 0): string {
    const text = this.expanded.get(name) ?? this.expand(name, depth);
    this.expanded.set(name, text);
    return text;
  }

  private expand(name: string, depth: number): string {
    const entity = `The entity ${excerpt(name)}`;
    if (!this.declared.has(name)) throw new InputError('SYNTAX', `${entity} is not declared.`);
    const written = this.declared.get(name);
    if (written === undefined) throw new InputError('UNSUPPORTED', `${entity} is external, and those are not read.`);
    if (written.includes('<')) throw new InputError('UNSUPPORTED', `${entity} holds markup, which is not supported.`);
    let length = 0;
    return written.replace(/&([^&;]+);|[^&]+/g, (plain: string, reference: string | undefined): string => {
      if (depth > MAX_ENTITY_DEPTH) {
        throw new InputError(
          'LIMIT_EXCEEDED',
          `${entity} refers to itself, or nests more than ${MAX_ENTITY_DEPTH} deep.`,
        );
      }
      const part = reference === undefined ? plain : this.resolve(reference, depth);
      length += part.length;
      if (length <= MAX_ENTITY_CHARACTERS) return part;
      throw new InputError('LIMIT_EXCEEDED', `${entity} expands to more than ${MAX_ENTITY_CHARACTERS} characters.`);
    });
  }

  private resolve(reference: string, depth: number): string {
    const codePoint = /^#(?:\d+|x[0-9A-Fa-f]+)$/.test(reference) ? Number(reference.replace('#', '0')) : Number.NaN;
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : this.textOf(reference, depth + 1);
  }
}

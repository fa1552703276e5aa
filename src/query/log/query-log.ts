import { setImmediate } from 'node:timers/promises';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { InputError, type InputErrorCode } from '../../rdf/input-error.js';
import { DEFAULT_READ_LIMITS, type ReadLimits } from '../../rdf/read-limits.js';
import { NO_PREFIXES, type Prefixes, withPrefixes } from '../syntax/predefined-prefixes.js';
import { TemplateCache } from '../template/template-cache.js';
import { readEntry } from './entry.js';
import { Family, type FoldedQuery, familyName, type NamedQuery, type Spelling } from './family.js';
import { linesOf, MAX_LINE_CHARACTERS } from './lines.js';
import { readShape, type Shape, type ShapeMaker } from './shape.js';

const MAX_FAMILIES = 10_000;
const MAX_KEPT_CHARACTERS = 12_000_000;
const MAX_REMEMBERED_CHARACTERS = 8_000_000;
const MAX_CAUSES = 50;
/** About 20 ms of parsing. */
const CHARACTERS_PER_TURN = 30_000;

/** The lines that could not be used for one cause. */
export interface UnusedLines {
  readonly code: InputErrorCode;
  readonly message: string;
  readonly lines: number;
  readonly firstLine: number;
}

export interface LogSummary {
  /** Blank ones aside. */
  readonly lines: number;
  /** The commonest cause first. */
  readonly unused: readonly UnusedLines[];
}

type Cause = Pick<InputError, 'code' | 'message'>;

const NO_QUERY: Cause = { code: 'NOT_FOUND', message: 'The line holds no query.' };
const NOT_SPARQL: Cause = { code: 'SYNTAX', message: 'The query is not well-formed SPARQL.' };
const TOO_LONG: Cause = {
  code: 'LIMIT_EXCEEDED',
  message: `The line has more than ${MAX_LINE_CHARACTERS.toLocaleString('en')} characters.`,
};
const FULL: Cause = {
  code: 'LIMIT_EXCEEDED',
  message:
    `The query is new, and the logs have already given ${MAX_FAMILIES.toLocaleString('en')} different queries, ` +
    `or ${MAX_KEPT_CHARACTERS.toLocaleString('en')} characters of them.`,
};

function attempt<Result>(read: () => Result): Result | Cause {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message };
  }
}

/** Families by the digests of their keys, in bounded memory. */
class Families {
  readonly byDigest = new Map<string, Family>();
  private keptCharacters = 0;

  constructor(private readonly maxSamples?: number) {}

  /** Undefined if the family is new and there is no room for it. `check` is called first, for a new one. */
  admit(key: string, shape: Shape, sparql: string, check: () => void): [Family, Spelling] | undefined {
    const digest = bytesToHex(sha256(key));
    const mayKeep = (): boolean => {
      const fits = this.keptCharacters + sparql.length <= MAX_KEPT_CHARACTERS;
      if (fits) this.keptCharacters += sparql.length;
      return fits;
    };
    let family = this.byDigest.get(digest);
    if (!family) {
      if (this.byDigest.size === MAX_FAMILIES) return undefined;
      check();
      if (!mayKeep()) return undefined;
      family = new Family(familyName(key, digest), shape, this.maxSamples);
      this.byDigest.set(digest, family);
    }
    return [family, family.admit(shape, sparql, mayKeep)];
  }
}

/** Folds the queries of any number of logs into a workload, in bounded memory. */
export class QueryLog {
  private readonly shapes: TemplateCache<ShapeMaker>;
  private readonly templates = new Families();
  /** Lines that differ only in subjects and objects. They have names of their own, which applications call. */
  private readonly narrower = new Families(0);
  /** For each template, those of its lines. Undefined stands for the ones that there was no room for. */
  private readonly members = new Map<Family, Set<Family | undefined>>();
  /** Recent texts, since most lines repeat one. */
  private readonly outcomes = new Map<string, Spelling[] | Cause>();
  private rememberedCharacters = 0;

  /** `check` throws `InputError` for a query that cannot be answered. Without `limits`, unpacking has no bound. */
  constructor(
    private readonly check: (sparql: string) => unknown,
    private readonly limits?: ReadLimits,
    private readonly prefixes: Prefixes = NO_PREFIXES,
  ) {
    this.shapes = new TemplateCache(limits ?? DEFAULT_READ_LIMITS, (parsed) => readShape(parsed).maker);
  }

  /** Adds one log. `readEntry` explains `keepsDatasets`. Throws `InputError` if the file as a whole cannot be read. */
  async read(input: AsyncIterable<Uint8Array>, keepsDatasets = false): Promise<LogSummary> {
    const unused = new Map<string, UnusedLines>();
    let [number, lines, sinceTurn] = [0, 0, 0];
    for await (const batch of linesOf(input, this.limits)) {
      for (const written of batch) {
        number++;
        const line = written?.trim();
        if (line === '') continue;
        lines++;
        const cause = line === undefined ? TOO_LONG : attempt(() => this.add(line, keepsDatasets));
        if (cause) {
          const { code } = cause;
          const message = unused.size < MAX_CAUSES || unused.has(cause.message) ? cause.message : 'Other causes.';
          const before = unused.get(message) ?? { code, message, lines: 0, firstLine: number };
          unused.set(message, { ...before, lines: before.lines + 1 });
        }
        sinceTurn += line?.length ?? 0;
        if (sinceTurn < CHARACTERS_PER_TURN) continue;
        sinceTurn = 0;
        await setImmediate();
      }
    }
    return { lines, unused: [...unused.values()].sort((left, right) => right.lines - left.lines) };
  }

  /** The heaviest first. */
  async queries(): Promise<FoldedQuery[]> {
    const queries: FoldedQuery[] = [];
    for (const [template, members] of this.members) {
      const [only] = members.size === 1 ? members : [];
      const aliases: NamedQuery[] = [];
      for (const member of only ? [] : members) {
        if (!member) continue;
        const { name, sparql, parameters } = member.fold();
        aliases.push({ name, sparql, parameters });
        await setImmediate();
      }
      queries.push({ ...template.fold(), name: (only ?? template).name, aliases });
      await setImmediate();
    }
    return queries.sort((left, right) => right.weight - left.weight || (left.name < right.name ? -1 : 1));
  }

  private add(line: string, keepsDatasets: boolean): Cause | undefined {
    const entry = readEntry(line, keepsDatasets);
    if (!entry) return NO_QUERY;
    const outcome = this.outcomes.get(entry.sparql) ?? this.remember(entry.sparql);
    if ('code' in outcome) return outcome.code === 'SYNTAX' ? NOT_SPARQL : outcome;
    for (const spelling of outcome) spelling.count += entry.count;
    return undefined;
  }

  private remember(text: string): Spelling[] | Cause {
    // A copy, because in V8 a substring keeps alive the whole piece of the file that it was cut from.
    const sparql = structuredClone(text);
    const outcome = attempt(() => this.admit(withPrefixes(sparql, this.prefixes)));
    this.rememberedCharacters += sparql.length;
    if (this.rememberedCharacters > MAX_REMEMBERED_CHARACTERS) {
      this.outcomes.clear();
      this.rememberedCharacters = sparql.length;
    }
    this.outcomes.set(sparql, outcome);
    return outcome;
  }

  private admit(sparql: string): Spelling[] | Cause {
    const { value: shapeFor, values } = this.shapes.read(sparql);
    const shape = shapeFor(values);
    let isChecked = false;
    const check = (): void => {
      if (!isChecked) this.check(sparql);
      isChecked = true;
    };
    const member = this.narrower.admit(shape.key, shape, sparql, check);
    // With the mark, a template never has the name of a line, whose parameters may be others.
    const whole = this.templates.admit(`template ${shape.templateKey}`, shape, sparql, check);
    if (!whole) return FULL;
    this.members.set(whole[0], (this.members.get(whole[0]) ?? new Set<Family | undefined>()).add(member?.[0]));
    return member ? [whole[1], member[1]] : [whole[1]];
  }
}

/** One cause, for people. */
export function describeUnused({ message, lines, firstLine }: UnusedLines): string {
  const where = lines === 1 ? `Line ${firstLine}` : `${lines.toLocaleString('en')} lines, from line ${firstLine} on`;
  return `${where}: ${message}`;
}

/** For a log of which no line could be used. */
export function describeUseless({ unused }: LogSummary): string {
  const causes = unused.length > 0 ? unused.map(describeUnused) : ['It is empty.'];
  return ['Read as a query log, this holds no query that can be used.', ...causes].join(' ');
}

import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import type { SourceGuard } from '../guard/source-guard.js';
import type { DefaultGraph } from '../source.js';
import { checkName } from '../sql/names.js';
import { quoteName } from '../sql/quote.js';

export interface PostgresSettings {
  readonly url: string;
  /** `name` or `schema.name`, as in SQL: a part is folded to lower case unless it is in double quotes. */
  readonly table: string;
  /** Each written as in SQL. By default `s`, `p` and `o`, and no graph. A row whose graph is NULL is in the default graph. */
  readonly columns?: {
    readonly subject: string;
    readonly predicate: string;
    readonly object: string;
    readonly graph?: string | null;
  };
  /** `UNION` by default. */
  readonly defaultGraph?: DefaultGraph;
  /** For each statement. */
  readonly timeoutSeconds?: number;
  readonly guard?: SourceGuard;
}

export interface TableNames {
  /** Quoted. */
  readonly table: string;
  /** Of the subject, the predicate, the object and any graph, as the catalogue spells them. */
  readonly columns: readonly string[];
}

const DEFAULT_TIMEOUT_SECONDS = 600;
const MAX_TIMEOUT_SECONDS = 86_400;

const PART = '("(?:[^"]|"")+"|[^\\s".]+)';
const TABLE = new RegExp(`^(?:${PART}\\.)?${PART}$`);
const COLUMN = new RegExp(`^${PART}$`);

function partsOf(text: string, syntax: RegExp, kind: string): string[] {
  const parts = syntax.exec(text.trim())?.slice(1).filter(Boolean);
  if (!parts) {
    const advice = 'Put a name that holds a space, a dot or a quote in double quotes, as in SQL.';
    throw new InputError('INVALID_VALUE', `${excerpt(text)} is not the name of a ${kind}. ${advice}`);
  }
  const unquoted = (part: string): string =>
    part[0] === '"' ? part.slice(1, -1).replaceAll('""', '"') : part.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  return parts.map((part) => checkName(unquoted(part), kind));
}

export function tableNames({ table, columns }: Pick<PostgresSettings, 'table' | 'columns'>): TableNames {
  const written = columns ? [columns.subject, columns.predicate, columns.object] : ['s', 'p', 'o'];
  if (columns?.graph != null) written.push(columns.graph);
  const names = written.flatMap((column) => partsOf(column, COLUMN, 'column'));
  if (new Set(names).size < names.length) {
    const places = names.length > 3 ? ', the object and the graph need four' : ' and the object need three';
    throw new InputError('INVALID_VALUE', `The subject, the predicate${places} different columns.`);
  }
  return { table: quoteName(...partsOf(table, TABLE, 'table')), columns: names };
}

export function timeoutMilliseconds({ timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: PostgresSettings): number {
  if (timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS) return Math.ceil(timeoutSeconds * 1000);
  throw new InputError('INVALID_VALUE', `The time-out must be above 0 and at most ${MAX_TIMEOUT_SECONDS} seconds.`);
}

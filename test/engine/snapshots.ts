import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import type { QueryRewriting, ViewDefinition } from '../../src/query/rewriting.js';
import { InputError } from '../../src/rdf/input-error.js';

export interface ViewRows {
  readonly width: number;
  readonly rows: readonly (readonly string[])[];
  readonly counts?: readonly number[];
}

export const node = (name: string | number) => `<http://example.org/${name}>`;

export const PLAIN_SELECT = { form: 'SELECT', parameters: [], exists: [], template: [] } as const;

export const range = (length: number) => Array.from({ length }, (_, at) => at);

export function definition(name: string, width: number, counted: boolean): ViewDefinition {
  const head = range(width).map((at) => `?c${at}`);
  return { name, head, atoms: head.map((column) => ['?s', node('p'), column]), nonLiteral: [], counted };
}

export function snapshotOf(views: readonly ViewRows[], queries: readonly QueryRewriting[]) {
  const builder = new SnapshotBuilder({
    name: 'catalogue',
    version: '7',
    stamp: 's7',
    views: views.map((view, at) => definition(`v${at}`, view.width, view.counts !== undefined)),
    queries,
  });
  for (const [at, view] of views.entries()) builder.add(at, view.rows, view.counts);
  return builder.finish();
}

/** The query `q`: one conjunctive rewriting, each read written as its view and then its arguments. */
export function selectFrom(variables: string[], reads: [number, ...string[]][], distinct = false): QueryRewriting {
  const term = { head: variables, reads: reads.map(([view, ...slots]) => ({ view, arguments: slots })) };
  const pattern = { type: 'pattern', index: 0 } as const;
  return {
    ...PLAIN_SELECT,
    name: 'q',
    variables,
    root: distinct ? { type: 'distinct', input: pattern } : pattern,
    patterns: [{ variables, distinct: false, terms: [term] }],
  };
}

export function refusal(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return `${error.code}: ${error.message}`;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

/** The changes from a version to the next. `snapshotOf` gives version 7. */
export function step(version: number, views) {
  const to = { version: `${version + 1}`, stamp: `s${version + 1}`, builtAt: '2030-01-02T03:04:05.000Z' };
  return { from: `s${version}`, to, views };
}

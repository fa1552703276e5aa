import type { Warning } from '../../rdf/warning.js';

/** Those of a source's registration and those of a read, each once. A source that was empty then may be so no longer. */
export function sourceWarnings(registered: readonly Warning[], read: readonly Warning[]): Warning[] {
  const warnings = [...registered.filter(({ code }) => code !== 'EMPTY_SOURCE'), ...read];
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

import { createHash } from 'node:crypto';
import type { ColumnCount, Count, MatchCount, StatisticsAdapter } from '../../cost/statistics-adapter.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { isLiteral } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { SourceReader } from '../../sources/source.js';
import type { Dated, KeptCounts } from './kept-counts.js';

function digest(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('base64');
}

function namesLiteral({ unions }: FactoredQuery): boolean {
  return unions.some(({ branches }) => branches.some(({ atoms }) => atoms.flat().some(isLiteral)));
}

/** A reader warns of its read as a whole. A warning of spelling stays with each count that may have caused it. */
function concerning(warnings: readonly Warning[], query: FactoredQuery): Warning[] {
  return namesLiteral(query) ? warnings.filter(({ code }) => code === 'RESPELT_TERMS') : [];
}

const KEPT_ESTIMATES: Warning = {
  code: 'SAMPLED_COUNT',
  message:
    'Some kept counts are estimated from a sample. This may affect which views are chosen, but no answer. ' +
    "Refresh the source's statistics to try them again.",
};

/** Asks the source only for what has not been kept, and keeps that. */
export class CachingAdapter implements StatisticsAdapter {
  /** Those of the kept counts that were used. */
  readonly warnings: Warning[] = [];
  private readonly scope: string;

  /** A query spells out the schema that it was reformulated under. `applied` is the one that its text does not show. */
  constructor(
    private readonly counts: KeptCounts,
    applied: RdfsSchema,
    private readonly open: () => Promise<SourceReader>,
  ) {
    this.scope = digest(applied);
  }

  count(queries: readonly FactoredQuery[]): Promise<Dated<Count>[]> {
    return this.through<Count>('count', queries, (reader, missing) => reader.count(missing));
  }

  measureColumns(queries: readonly FactoredQuery[]): Promise<Dated<ColumnCount>[]> {
    return this.through<ColumnCount>('measureColumns', queries, (reader, missing) => reader.measureColumns(missing));
  }

  countMatches(queries: readonly FactoredQuery[]): Promise<(MatchCount | null)[]> {
    return this.through<MatchCount, null>('countMatches', queries, (reader, missing) => reader.countMatches(missing));
  }

  /** The terms belong to the queries together, so they are kept as those of one query with all the atoms. */
  async measureTerms(queries: readonly FactoredQuery[]): Promise<ColumnCount | null> {
    const whole = { head: [digest(queries)], unions: queries.flatMap(({ unions }) => unions), counted: false };
    const [terms] = await this.through<ColumnCount, null>('measureTerms', [whole], async (reader) => [
      await reader.measureTerms(queries),
    ]);
    return terms;
  }

  /** A count that the source would not give is not kept, so the next search tries it again. */
  private async through<Value extends Count, Refusal extends null = never>(
    method: keyof StatisticsAdapter,
    queries: readonly FactoredQuery[],
    take: (reader: SourceReader, missing: readonly FactoredQuery[]) => Promise<(Value | Refusal)[]>,
  ): Promise<(Dated<Value> | Refusal)[]> {
    const keys = queries.map((query) => digest([this.scope, method, query]));
    const kept = await this.counts.find<Value>(keys);
    for (const { value, warnings } of kept.values())
      this.warnings.push(...warnings, ...(value.exact ? [] : [KEPT_ESTIMATES]));
    const values = new Map([...kept].map(([key, { value }]) => [key, value]));
    const missing = [...new Map(keys.map((key, at) => [key, queries[at]]))].filter(([key]) => !kept.has(key));
    if (missing.length > 0) {
      const reader = await this.open();
      const takenAt = new Date().toISOString();
      const taken = await take(
        reader,
        missing.map(([, query]) => query),
      );
      const warnings = reader.report?.().warnings ?? [];
      const fresh = new Map(
        missing.flatMap(([key, query], at) => {
          const value = { ...(taken[at] as Value), takenAt };
          return taken[at] ? [[key, { value, warnings: concerning(warnings, query) }] as const] : [];
        }),
      );
      await this.counts.keep(fresh);
      for (const [key, { value }] of fresh) values.set(key, value);
    }
    return keys.map((key) => values.get(key) ?? (null as Refusal));
  }
}

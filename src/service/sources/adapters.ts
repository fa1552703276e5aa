import type pg from 'pg';
import { EMPTY_SCHEMA, type RdfsSchema } from '../../rdf/schema.js';
import type { Reasoning } from '../../search/settings.js';
import { saturatedHostedSource } from '../../sources/hosted/saturated.js';
import { hostedSource } from '../../sources/hosted/source.js';
import { postgresSource } from '../../sources/postgres/source.js';
import type { Source } from '../../sources/source.js';
import { endpointSource } from '../../sources/sparql/source.js';
import { readSecrets } from './secrets.js';
import type { SourceSettings } from './settings.js';

interface StoredSource {
  readonly id: string;
  readonly settings: SourceSettings;
}

/** A source as one reasoning mode reads it. */
export interface ReasoningSource {
  readonly adapter: Source;
  /** The part of the schema that the adapter's triples already reflect. */
  readonly applied: RdfsSchema;
  /** The part that is left to the queries. */
  readonly remaining: RdfsSchema;
}

/** One adapter for each source, so that all searches and builds of a process share its cap on requests. */
export class SourceAdapters {
  private readonly adapters = new Map<string, Source>();

  constructor(private readonly pool: pg.Pool) {}

  /** The triples as they are. */
  async plain(source: StoredSource): Promise<Source> {
    const made = this.adapters.get(source.id) ?? (await this.create(source));
    // Another caller may have been quicker.
    const adapter = this.adapters.get(source.id) ?? made;
    this.adapters.set(source.id, adapter);
    return adapter;
  }

  /** SATURATION is for a hosted source. */
  async under(source: StoredSource, schema: RdfsSchema, reasoning: Reasoning): Promise<ReasoningSource> {
    return reasoning === 'SATURATION'
      ? { adapter: saturatedHostedSource(this.pool, source.id, schema), applied: schema, remaining: EMPTY_SCHEMA }
      : { adapter: await this.plain(source), applied: EMPTY_SCHEMA, remaining: schema };
  }

  private async create({ id, settings }: StoredSource): Promise<Source> {
    if (settings.kind === 'HOSTED') return hostedSource(this.pool, id);
    const { url, credentials } = await readSecrets(this.pool, id);
    return settings.kind === 'SPARQL'
      ? endpointSource({ ...settings, endpoint: url, credentials })
      : postgresSource({ ...settings, url });
  }
}

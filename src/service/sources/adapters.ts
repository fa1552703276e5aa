import type pg from 'pg';
import { RecentlyUsed } from '../../caching/recently-used.js';
import { InputError } from '../../rdf/input-error.js';
import { EMPTY_SCHEMA, type RdfsSchema } from '../../rdf/schema.js';
import type { Reasoning } from '../../search/settings.js';
import { endpointSource } from '../../sources/endpoint/source.js';
import type { SourceGuard } from '../../sources/guard/source-guard.js';
import { saturatedHostedSource } from '../../sources/hosted/saturated.js';
import { hostedSource } from '../../sources/hosted/source.js';
import { postgresSource } from '../../sources/postgres/source.js';
import type { Source } from '../../sources/source.js';
import type { SecretStore } from './secrets.js';
import type { SourceSettings } from './settings.js';

interface StoredSource {
  readonly id: string;
  readonly settings: SourceSettings;
}

/** A source as one reasoning mode reads it. */
interface ReasoningSource {
  readonly adapter: Source;
  /** The part of the schema that the adapter's triples already reflect. */
  readonly applied: RdfsSchema;
  /** The part that is left to the queries. */
  readonly remaining: RdfsSchema;
}

const MAX_KEPT_ADAPTERS = 1_000;

/** One adapter for each endpoint, so that all searches and builds of a process share its cap on requests. */
export class SourceAdapters {
  /** By source. */
  private readonly kept = new RecentlyUsed<{ readonly madeFrom: string; readonly adapter: Source }>({
    entries: MAX_KEPT_ADAPTERS,
  });

  constructor(
    private readonly pool: pg.Pool,
    private readonly secrets: SecretStore,
    private readonly guard: SourceGuard,
  ) {}

  /** The triples as they are. The row is read each time, since any process may have changed or deleted it. */
  async plain({ id, settings: { kind } }: StoredSource): Promise<Source> {
    if (kind === 'HOSTED') return hostedSource(this.pool, id);
    const { guard } = this;
    const { settings, url, credentials } = await this.secrets.read(this.pool, id).catch((error) => {
      if (error instanceof InputError) this.kept.delete(id);
      throw error;
    });
    if (settings.kind === 'POSTGRES') return postgresSource({ ...settings, url, guard });
    const asked = { ...settings, endpoint: url, credentials };
    const [madeFrom, before] = [JSON.stringify(asked), this.kept.get(id)];
    const adapter = before?.madeFrom === madeFrom ? before.adapter : endpointSource({ ...asked, guard });
    this.kept.set(id, { madeFrom, adapter });
    return adapter;
  }

  /** SATURATION is for a hosted source. */
  async under(source: StoredSource, schema: RdfsSchema, reasoning: Reasoning): Promise<ReasoningSource> {
    return reasoning === 'SATURATION'
      ? { adapter: saturatedHostedSource(this.pool, source.id, schema), applied: schema, remaining: EMPTY_SCHEMA }
      : { adapter: await this.plain(source), applied: EMPTY_SCHEMA, remaining: schema };
  }
}

import { InputError } from '../../rdf/input-error.js';
import { inTransaction } from '../database/pool.js';
import type { Service } from '../service.js';
import { dropCounts } from '../statistics/kept-counts.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import type { SourceSecrets } from './secrets.js';
import {
  type CheckedSource,
  checkPostgresSource,
  checkSparqlSource,
  type PostgresSourceInput,
  type SparqlSourceInput,
} from './settings.js';
import { type SourceRecord, sources } from './sources.js';

/** What is absent stays, and null asks for the default. */
type Changes<Input> = { readonly [Name in keyof Input]?: Input[Name] | null };

interface UpdateSourceInput {
  readonly sourceId: string;
  readonly name?: string | null;
  readonly sparql?: Changes<SparqlSourceInput> | null;
  readonly postgres?: Changes<PostgresSourceInput> | null;
}

const KINDS = { HOSTED: 'hosted', SPARQL: 'an endpoint', POSTGRES: 'a table' };

/** New settings are tried at once. A read that is under way ends with the old ones. */
export async function updateSource(
  service: Service,
  teamId: string,
  { sourceId, name, sparql, postgres }: UpdateSourceInput,
): Promise<Payload<SourceRecord>> {
  const mistakes = new Mistakes();
  const source = await sources.byId(service.pool, teamId, sourceId);
  if (name != null) mistakes.checkName(['name'], name);
  if (!source) return mistakes.addMissing('sourceId', 'source').refusal();
  const ofEndpoint = sparql && (await mistakes.attempt(['sparql'], () => changeEndpoint(service, source, sparql)));
  const ofTable = postgres && (await mistakes.attempt(['postgres'], () => changeTable(service, source, postgres)));
  if (mistakes.found) return mistakes.refusal();

  const checked = ofEndpoint ?? ofTable;
  return inTransaction(service.pool, async (client) => {
    const [latest] = await sources.where(client, teamId, 'id = $2 FOR NO KEY UPDATE', [sourceId]);
    if (!latest) return mistakes.addMissing('sourceId', 'source').refusal();
    if (checked && latest.revision !== source.revision) {
      return mistakes.add('CONFLICT', [], 'Someone else has just changed the settings. Try again.').refusal();
    }
    if (checked?.secrets) {
      await client.query('UPDATE sources SET settings = $2, warnings = $3, revision = revision + 1 WHERE id = $1', [
        sourceId,
        JSON.stringify({ ...checked.settings, defaultGraph: source.settings.defaultGraph }),
        JSON.stringify(checked.warnings),
      ]);
      await service.secrets.write(client, sourceId, checked.secrets);
      // Even other credentials may show other data.
      await dropCounts(client, sourceId);
    }
    const { rows } = await client.query<SourceRecord>(
      `UPDATE sources SET name = coalesce($2, name) WHERE id = $1 RETURNING ${sources.columns}`,
      [sourceId, name],
    );
    return accepted(rows[0]);
  });
}

function wrongKind({ settings }: SourceRecord): InputError {
  return new InputError('CONFLICT', `This source is ${KINDS[settings.kind]}, and a source keeps its kind.`);
}

function given<Input extends object>(changes: Input): Input {
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) as Input;
}

/** With a new URL, a source can be mended whose secrets no key opens any more. */
async function storedSecrets(service: Service, id: string, newUrl?: string | null): Promise<SourceSecrets> {
  try {
    return await service.secrets.read(service.pool, id);
  } catch (error) {
    if (newUrl == null || !(error instanceof InputError)) throw error;
    return { url: newUrl };
  }
}

/** Those of the stored credentials that the changes do not displace. */
function keptCredentials(
  { url, credentials }: SourceSecrets,
  { endpoint, user, password, token }: Changes<SparqlSourceInput>,
): Changes<SparqlSourceInput> {
  // Otherwise whoever may change the URL could have them sent to a server of their own.
  if (!credentials || URL.parse(endpoint ?? url)?.origin !== new URL(url).origin) return {};
  if (credentials.type === 'bearer') return user == null && password == null ? { token: credentials.token } : {};
  return token == null && user !== null ? { user: credentials.user, password: credentials.password } : {};
}

async function changeEndpoint(
  service: Service,
  source: SourceRecord,
  changes: Changes<SparqlSourceInput>,
): Promise<CheckedSource> {
  if (source.settings.kind !== 'SPARQL') throw wrongKind(source);
  const secrets = await storedSecrets(service, source.id, changes.endpoint);
  const merged = { ...source.settings, ...keptCredentials(secrets, changes), ...given(changes) };
  return checkSparqlSource(service, { ...merged, endpoint: changes.endpoint ?? secrets.url });
}

async function changeTable(
  service: Service,
  source: SourceRecord,
  changes: Changes<PostgresSourceInput>,
): Promise<CheckedSource> {
  const { settings } = source;
  if (settings.kind !== 'POSTGRES') throw wrongKind(source);
  const url = changes.url ?? (await storedSecrets(service, source.id)).url;
  return checkPostgresSource(service, { ...settings, ...given(changes), url, table: changes.table ?? settings.table });
}

import { withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import type { FlatUnions } from '../../reformulation/reformulate.js';
import type { Service } from '../service.js';
import type { QueryInput } from '../threads/input-tasks.js';
import { onThread, readText, type Sender } from '../threads/input-threads.js';
import { unknownId } from '../user-errors.js';
import { schemaTexts } from './schemas.js';

/** Both forms are costly, so each is worked out once, and only if it is asked for. */
export interface Reformulation {
  flat(): Promise<FlatUnions>;
  sparql(): Promise<string>;
}

/** Throws `InputError`. */
export async function reformulateQuery(
  service: Service,
  sender: Sender,
  { schemaId, minimal, ...written }: QueryInput & { readonly schemaId: string; readonly minimal: boolean },
): Promise<Reformulation> {
  const schema = await schemaTexts.byId(service.pool, sender.teamId, schemaId);
  if (!schema) throw unknownId('schema');
  const query = { ...written, sparql: withPrefixes(written.sparql, service.settings.prefixes) };
  await readText(sender, query.sparql.length, 'signature', query, service.settings.limits);
  let flat: Promise<FlatUnions> | undefined;
  let sparql: Promise<string> | undefined;
  return {
    flat: () => (flat ??= onThread(sender, 'flatUnions', query, schema.json, minimal)),
    sparql: () => (sparql ??= onThread(sender, 'reformulatedSparql', query, schema.json)),
  };
}

import { encodeGlobalID } from '@pothos/plugin-relay';

/**
 * The service's own id within a global one. Anything but an id of the given type gives the empty string, which names
 * no record, so that it is reported like any other id that is not found.
 */
export function localId(type: { readonly name: string }, globalId: string): string {
  const id = Buffer.from(globalId, 'base64').toString('latin1').slice(`${type.name}:`.length);
  return /^\d+$/.test(id) && encodeGlobalID(type.name, id) === globalId ? id : '';
}

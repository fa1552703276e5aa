import { clearAllDataLoaders } from '@pothos/plugin-dataloader';
import { InputError } from '../../rdf/input-error.js';
import type { Revised, Watch } from '../../service/events/watch.js';
import type { Context } from '../context.js';

/** Ties a watch to its request, so that it also ends if the caller left while it was being set up. */
export function follow<State extends Revised>(
  watch: Watch<State> | null,
  what: string,
  { closed }: Context,
): Watch<State> {
  if (!watch) throw new InputError('NOT_FOUND', `There is no ${what}.`);
  if (closed.aborted) watch.end();
  else closed.addEventListener('abort', () => watch.end(), { once: true });
  return watch;
}

/** Loaders live as long as the subscription, and would give each event the records of the first. */
export function resolveEvent<State>(state: State, context: Context): State {
  clearAllDataLoaders(context);
  return state;
}

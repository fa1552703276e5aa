import { followViewSet } from '../../client/connect.js';
import { SyncError } from '../../client/live/sync-error.js';
import { InputError } from '../../rdf/input-error.js';

/** Follows a view set with the token of the environment. A name that the service lacks is the caller's mistake. */
export function follow(options: Parameters<typeof followViewSet>[0]): ReturnType<typeof followViewSet> {
  return followViewSet({ ...options, token: process.env.VIEWSMITH_TOKEN || undefined }).catch((error) => {
    throw error instanceof SyncError && error.code === 'NOT_FOUND' ? new InputError('NOT_FOUND', error.message) : error;
  });
}

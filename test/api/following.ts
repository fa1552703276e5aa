import { expect, onTestFinished } from 'vitest';
import { connect } from '../../src/client/index.js';

export const PATIENT = { timeout: 60_000, interval: 10 };

export async function stateOf(api, name, fields = '') {
  const selection = `status error version stamp pendingChanges refreshedAt snapshotUrl changesUrl ${fields}`;
  return (await api.query(`query ($name: String!) { viewSet(name: $name) { ${selection} } }`, { name })).viewSet;
}

/** The view set once it has taken in every write so far. */
export async function caughtUp(api, name) {
  await expect.poll(() => stateOf(api, name), PATIENT).toMatchObject({ status: 'READY', pendingChanges: '0' });
  return stateOf(api, name);
}

export async function refreshed(api, name) {
  await api.create('refreshViewSet', { name }, 'viewSet');
  await api.built(name);
  return stateOf(api, name);
}

/** A client that lives until the test ends. */
export async function follower(api, viewSet) {
  const live = await connect({ url: api.url, viewSet });
  onTestFinished(() => live.close());
  return live;
}

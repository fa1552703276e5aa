import { startEmbeddedPostgres } from '../../src/service/embedded/postgres.js';

/** One throw-away server for the whole run. Tests get databases on it from `createTestDatabase`. */
export default async function setup(project) {
  const { url, stop } = await startEmbeddedPostgres({ throwAway: true });
  project.provide('postgresUrl', url);
  return stop;
}

import { CATALOGUE } from './001-catalogue.js';
import { FRESHNESS } from './002-freshness.js';

/** The database's version is the number of these that have run. Append; never edit one that has been released. */
export const MIGRATIONS: readonly string[] = [CATALOGUE, FRESHNESS];

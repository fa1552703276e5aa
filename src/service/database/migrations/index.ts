import { CATALOGUE } from './001-catalogue.js';
import { FRESHNESS } from './002-freshness.js';
import { ACCESS } from './003-access.js';
import { CATALOGUE_CHANGES } from './004-catalogue-changes.js';
import { FAIR_JOBS } from './005-fair-jobs.js';
import { NAMED_GRAPHS } from './006-named-graphs.js';

/** The database's version is the number of these that have run. Append; never edit one that has been released. */
export const MIGRATIONS: readonly string[] = [CATALOGUE, FRESHNESS, ACCESS, CATALOGUE_CHANGES, FAIR_JOBS, NAMED_GRAPHS];

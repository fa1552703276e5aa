import type { Term } from './term.js';

export type Statement = readonly [subject: Term, object: Term];

/** The four relationships of the paper's Table 1, as stated and not closed. Either end may be a blank node. */
export interface RdfsSchema {
  readonly subClassOf: readonly Statement[];
  readonly subPropertyOf: readonly Statement[];
  readonly domain: readonly Statement[];
  readonly range: readonly Statement[];
}

export const EMPTY_SCHEMA: RdfsSchema = { subClassOf: [], subPropertyOf: [], domain: [], range: [] };

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { corpusFile } from './corpus.js';

export const bsbmFile = (name) => corpusFile(`bsbm/${name}`);

/** The queries of one of the logs, such as `explore-fresh`. */
export const bsbmLog = (name) =>
  gunzipSync(readFileSync(bsbmFile(`${name}.log.gz`)))
    .toString()
    .trim()
    .split('\n')
    .map(decodeURIComponent);

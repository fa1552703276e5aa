import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const CORPUS = resolve(process.env.VIEWSMITH_CORPUS ?? resolve(import.meta.dirname, '../../../shared/data'));

/** A path in the folder of outside data. The cases and the target API lie beside that folder. */
export function corpusFile(name) {
  const path = resolve(CORPUS, name);
  if (!existsSync(path)) throw new Error(`${path} is missing. VIEWSMITH_CORPUS must name the folder that holds lubm/.`);
  return path;
}

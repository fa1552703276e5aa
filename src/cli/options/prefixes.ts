import { Option } from 'commander';
import { NO_PREFIXES, type Prefixes, readPrefixes } from '../../query/syntax/predefined-prefixes.js';
import { naming } from '../failure.js';
import { readTextFile } from '../files/input-files.js';

export function prefixesOption(): Option {
  return new Option('--prefixes <file>', 'PREFIX declarations that your store predefines, beyond the usual ones').env(
    'VIEWSMITH_PREFIXES',
  );
}

export async function prefixesIn(path: string | undefined): Promise<Prefixes> {
  if (!path) return NO_PREFIXES;
  const { text } = await readTextFile(path);
  return naming(path, () => readPrefixes(text));
}

import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { bsbmFile, bsbmLog } from '../../support/bsbm.js';

const INSTANCE = /<[^<>]*\/dataFrom\w+\/(Product|Offer|Review|Producer)\d+>/g;

/** The products, offers, reviews and producers of the data, by kind. */
function instancesOfData() {
  const all = { Product: new Set(), Offer: new Set(), Review: new Set(), Producer: new Set() };
  for (const [iri, kind] of gunzipSync(readFileSync(bsbmFile('bsbm-1000.nt.gz')))
    .toString()
    .matchAll(INSTANCE))
    all[kind].add(iri);
  return Object.fromEntries(Object.entries(all).map(([kind, iris]) => [kind, [...iris]]));
}

/** Tells which of the mix's query files a request was made from, by its variables. */
function templateNamer(mix) {
  const variablesOf = (text, without = []) =>
    [...new Set(text.match(/(?<=\?)\w+/g))]
      .filter((name) => !without.includes(name))
      .sort()
      .join();
  const names = new Map(
    readdirSync(bsbmFile(mix)).map((file) => {
      const text = readFileSync(bsbmFile(`${mix}/${file}`), 'utf8');
      return [variablesOf(text, /parameters: (.*)/.exec(text)[1].trim().split(' ')), file.replace('.rq', '')];
    }),
  );
  return (query) => names.get(variablesOf(query));
}

/**
 * Rounds of the driver's fresh log. Each round draws the products, offers, reviews and producers anew, and the driver's
 * thresholds from 1 to 500. Product types, features, countries and months stay, since the driver chose them to fit.
 */
export function freshRounds(mix, count) {
  const [log, instances, nameOf] = [bsbmLog(`${mix}-fresh`), instancesOfData(), templateNamer(mix)];
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 4 * log.length * count });
  const redrawn = (query) => {
    const drawn = new Map();
    const instanceFor = (iri, kind) => {
      if (!drawn.has(iri)) drawn.set(iri, instances[kind][numbers.pop() % instances[kind].length]);
      return drawn.get(iri);
    };
    return query
      .replace(INSTANCE, instanceFor)
      .replace(/(?<=\?(?:value1|p\d) ?[<>] )\d+/g, () => 1 + (numbers.pop() % 500));
  };
  return Array.from({ length: count }, () => log.map((query) => ({ template: nameOf(query), query: redrawn(query) })));
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stableLabels } from '../../src/sources/endpoint/stable-labels.js';

const NODES = Array.from({ length: 7 }, (_, at) => `_:n${at}`);
const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });

function relabelled(rows) {
  const labels = stableLabels(rows);
  expect(new Set(labels.values()).size).toBe(labels.size);
  return rows.map(({ kind, terms }) => [kind, ...terms.map((term) => labels.get(term) ?? term)].join(' ')).sort();
}

test('rows come out the same under any labels and in any order, and nodes stay apart', () => {
  const term = fc.constantFrom(...NODES, '<urn:a>');
  const row = fc.record({ kind: fc.constantFrom('p', 'q'), terms: fc.tuple(term, term) });
  const cases = fc
    .uniqueArray(row, { maxLength: 10, selector: (value) => JSON.stringify(value) })
    .chain((rows) => fc.tuple(fc.constant(rows), shuffled(rows), shuffled(NODES)));
  const property = fc.property(cases, ([rows, reordered, names]) => {
    const renamed = reordered.map(({ kind, terms }) => ({
      kind,
      terms: terms.map((t) => names[NODES.indexOf(t)] ?? t),
    }));
    expect(relabelled(renamed)).toEqual(relabelled(rows));
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('a node keeps its label when nodes that it is not connected to change', () => {
  const street = (node, name) => ({ kind: 'street', terms: [node, name] });
  const before = stableLabels([street('_:a', '"High"')]);
  expect(stableLabels([street('_:a', '"Low"'), street('_:b', '"High"')]).get('_:b')).toBe(before.get('_:a'));
});

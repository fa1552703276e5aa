import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import type { Operation } from '../../src/query/algebra/algebra.js';
import { isVariable } from '../../src/query/conjunctive.js';
import type { ConjunctiveRewriting, PatternRewriting } from '../../src/query/rewriting.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { node, PLAIN_SELECT, snapshotOf, type ViewRows } from './snapshots.js';

type Solution = Record<string, string>;

const STORED = [node('a'), '"é"@fr', '_:b'];
const VARIABLES = ['?a', '?b', '?c', '?d', '?e'];
const COLUMNS = ['?a', '?b', '?x', '?y'];

function distinct(solutions: Solution[]) {
  return [...new Map(solutions.map((row) => [JSON.stringify(Object.entries(row).sort()), row])).values()];
}

function nestedLoops(term: ConjunctiveRewriting, variables: readonly string[], views: ViewRows[]) {
  let solutions: Solution[] = [{}];
  for (const read of term.reads) {
    const { rows, counts } = views[read.view];
    solutions = solutions.flatMap((solution) =>
      rows.flatMap((row, number) => {
        const next = { ...solution };
        const fits = read.arguments.every((slot, at) => {
          if (isVariable(slot)) next[slot] ??= row[at];
          return (next[slot] ?? slot) === row[at];
        });
        return fits ? new Array(counts?.[number] ?? 1).fill(next) : [];
      }),
    );
  }
  return solutions.map((row) =>
    Object.fromEntries(variables.map((name, at) => [name, row[term.head[at]] ?? term.head[at]])),
  );
}

function evaluate(operation: Operation, pattern: PatternRewriting, views: ViewRows[]): Solution[] {
  if (operation.type === 'pattern') {
    const solutions = pattern.terms.flatMap((term) => nestedLoops(term, pattern.variables, views));
    return pattern.distinct ? distinct(solutions) : solutions;
  }
  const input = evaluate(operation.input, pattern, views);
  if (operation.type === 'distinct') return distinct(input);
  return input.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => operation.variables.includes(name))),
  );
}

const exactly = <Item>(item: fc.Arbitrary<Item>, length: number) =>
  fc.array(item, { minLength: length, maxLength: length });

const view: fc.Arbitrary<ViewRows> = fc.constantFrom(2, 2, 2, 3, 1, 0).chain((width) =>
  fc
    .tuple(fc.array(exactly(fc.constantFrom(...STORED), width), { maxLength: 12, size: 'max' }), fc.boolean())
    .chain(([drawn, counted]) => {
      const rows = [...new Map(drawn.map((row) => [row.join(), row])).values()];
      return exactly(fc.constantFrom(1, 1, 2), rows.length).map((counts) => ({
        width,
        rows,
        counts: counted ? counts : undefined,
      }));
    }),
);

function term(views: ViewRows[], width: number): fc.Arbitrary<ConjunctiveRewriting> {
  const slot = fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom(...VARIABLES) },
    { weight: 5, arbitrary: fc.constantFrom(...STORED) },
    { weight: 1, arbitrary: fc.constant(node('absent')) },
  );
  const read = fc
    .nat(views.length - 1)
    .chain((at) => exactly(slot, views[at].width).map((slots) => ({ view: at, arguments: slots })));
  return fc.array(read, { maxLength: 6, size: 'max' }).chain((reads) => {
    const bound = reads.flatMap((each) => each.arguments.filter(isVariable));
    return exactly(fc.constantFrom(...bound, STORED[0], node('absent'), '"other"'), width).map((head) => ({
      head,
      reads,
    }));
  });
}

const root = fc
  .array(fc.option(fc.shuffledSubarray(COLUMNS), { freq: 2 }), { maxLength: 3 })
  .map((steps) =>
    steps.reduce<Operation>(
      (input, variables) => (variables ? { type: 'project', variables, input } : { type: 'distinct', input }),
      { type: 'pattern', index: 0 },
    ),
  );

const scenario = fc
  .tuple(fc.array(view, { minLength: 1, maxLength: 3 }), fc.shuffledSubarray(COLUMNS), fc.boolean())
  .chain(([views, variables, isSet]) => {
    const terms = fc.array(term(views, variables.length), isSet ? { maxLength: 3 } : { minLength: 1, maxLength: 1 });
    const query = fc.record({
      variables: fc.shuffledSubarray(COLUMNS, { minLength: 2 }),
      root,
      patterns: terms.map((drawn) => [{ variables, distinct: isSet, terms: drawn }]),
    });
    // Two queries, so that one meets the indexes that the other has left.
    return fc.record({
      views: fc.constant(views),
      queries: exactly(
        query.map((drawn) => ({ ...PLAIN_SELECT, ...drawn })),
        2,
      ),
    });
  });

const asBag = (rows: unknown[]) => rows.map((row) => JSON.stringify(row)).sort();

test('answers equal those of nested loops, duplicates included', () => {
  let withRows = 0;
  fc.assert(
    fc.property(scenario, ({ views, queries }) => {
      const named = queries.map((query, at) => ({ ...query, name: `q${at}` }));
      const viewSet = LoadedViewSet.open(snapshotOf(views, named));
      for (const { name, variables, root, patterns } of named) {
        const expected = asBag(
          evaluate(root, patterns[0], views).map((row) => variables.map((each) => row[each] ?? null)),
        );
        const selected = viewSet
          .select(name)
          .map((row) => variables.map((each) => (each.slice(1) in row ? fromRdfJs(row[each.slice(1)]) : null)));
        expect(asBag(viewSet.answer(name).rows)).toEqual(expected);
        expect(asBag(selected)).toEqual(expected);
        if (expected.length > 1) withRows++;
      }
    }),
    { seed: 2011, numRuns: 2500 },
  );
  expect(withRows).toBeGreaterThan(1000);
});

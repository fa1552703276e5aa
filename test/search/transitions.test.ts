import { describe, expect, test } from 'vitest';
import { JOIN_CUT, SELECTION_CUT, VIEW_BREAK, VIEW_FUSION } from '../../src/search/transitions/kinds.js';
import { requestFor, spaceFor, viewText, WHOLE_SPACE } from '../support/searching.js';

/** The views of each state that one transition leads to. */
async function statesAfter(kind, ...queries) {
  const { space, describe } = await spaceFor(requestFor(queries, WHOLE_SPACE));
  const states = [...space.successors(space.initialState(), [kind])];
  return states.map(({ state }) => describe(state).views.map(viewText).join('  |  ')).sort();
}

describe('view break', () => {
  test('cuts a chain of three in two places, or lets the halves overlap', async () => {
    expect(await statesAfter(VIEW_BREAK, 'SELECT ?a { ?a :p ?b . ?b :q ?c . ?c :r ?d }')).toEqual([
      '(?a ?b ?c) ?a :p ?b . ?b :q ?c  |  (?b ?c) ?b :q ?c . ?c :r ?d',
      '(?a ?b) ?a :p ?b  |  (?b) ?b :q ?c . ?c :r ?d',
      '(?a ?c) ?a :p ?b . ?b :q ?c  |  (?c) ?c :r ?d',
    ]);
  });

  test('exports the variable that closes a triangle, although no overlapping atom has it', async () => {
    expect(await statesAfter(VIEW_BREAK, 'SELECT ?b { ?a :p ?b . ?b :q ?c . ?c :r ?a }')).toContain(
      '(?a ?b ?c) ?a :p ?b . ?b :q ?c  |  (?a ?b ?c) ?b :q ?c . ?c :r ?a',
    );
  });

  test('finds every pair of halves of a star once', async () => {
    const breaks = await statesAfter(VIEW_BREAK, 'SELECT ?x { ?x :p ?a ; :q ?b ; :r ?c ; :s ?d }');
    expect(new Set(breaks).size).toBe((3 ** 4 - 2 * 2 ** 4 + 1) / 2);
    expect(breaks).toHaveLength(25);
  });

  test('leaves two atoms alone', async () => {
    expect(await statesAfter(VIEW_BREAK, 'SELECT ?a { ?a :p ?b . ?b :q ?c }')).toEqual([]);
  });
});

describe('selection cut', () => {
  test('turns each constant into a column', async () => {
    expect(await statesAfter(SELECTION_CUT, 'SELECT ?x { ?x :p :c }')).toEqual([
      '(?value1 ?x) ?x :p ?value1',
      '(?value1 ?x) ?x ?value1 :c',
    ]);
  });

  test('needs a constant', async () => {
    expect(await statesAfter(SELECTION_CUT, 'SELECT ?x { ?x ?p ?o }')).toEqual([]);
  });
});

describe('join cut', () => {
  test('detaches an atom of a star rather than making a product', async () => {
    expect(await statesAfter(JOIN_CUT, 'SELECT ?a { ?x :p ?a ; :q ?b ; :r ?c }')).toEqual([
      '(?a ?x) ?x :p ?a  |  (?x) ?x :q ?b . ?x :r ?c',
      '(?a ?x) ?x :p ?a . ?x :q ?b  |  (?x) ?x :r ?c',
      '(?a ?x) ?x :p ?a . ?x :r ?c  |  (?x) ?x :q ?b',
    ]);
  });

  test('opens a cycle, and a loop within one atom', async () => {
    expect(await statesAfter(JOIN_CUT, 'SELECT ?a { ?a :p ?b . ?b :q ?a }')).toHaveLength(2);
    expect(await statesAfter(JOIN_CUT, 'SELECT ?a { ?a :p ?a }')).toEqual(['(?a ?value1) ?a :p ?value1']);
  });

  test('needs a join', async () => {
    expect(await statesAfter(JOIN_CUT, 'SELECT ?a { ?a :p ?b }')).toEqual([]);
  });
});

describe('view fusion', () => {
  test('unites the heads, and costs the wider view afresh', async () => {
    const queries = ['SELECT DISTINCT ?s { ?s :p ?o }', 'SELECT DISTINCT ?b { ?a :p ?b }'];
    const { space, describe } = await spaceFor(requestFor(queries, WHOLE_SPACE));
    const [{ state }] = space.successors(space.initialState(), [VIEW_FUSION]);
    expect(describe(space.initialState()).views.map((view) => view.estimatedRows)).toEqual([100, 100]);
    expect(describe(state).views.map((view) => [viewText(view), view.estimatedRows])).toEqual([
      ['(?o ?s) ?s :p ?o', 10_000],
    ]);
  });

  test('tries each isomorphism of a symmetric body', async () => {
    const body = '{ ?a :p ?b . ?b :p ?a }';
    expect(await statesAfter(VIEW_FUSION, `SELECT ?a ${body}`, `SELECT ?b ${body}`)).toEqual([
      '(?a ?b) ?a :p ?b . ?b :p ?a',
      '(?a) ?a :p ?b . ?b :p ?a',
    ]);
  });

  test('needs isomorphic bodies', async () => {
    expect(
      await statesAfter(VIEW_FUSION, 'SELECT * { ?a :p ?b . ?b :q ?c }', 'SELECT * { ?a :p ?b . ?a :q ?c }'),
    ).toEqual([]);
  });
});

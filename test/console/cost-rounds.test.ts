import { expect, test } from 'vitest';
import { roundsOf } from '../../src/console/charts/cost-rounds.js';

const points = (...rows) => rows.map(([seconds, bestCost, lowerBound = null]) => ({ seconds, bestCost, lowerBound }));

test('the cost falls from the initial one, above a bound that held from the start', () => {
  const [round, ...others] = roundsOf(points([1, 90], [2, 80, 70]), 100);
  expect(others).toEqual([]);
  expect([round[0], round.at(-1)]).toEqual(points([0, 100, 70], [2, 80, 70]));
});

test('corrected estimates start a round, which takes no bound from the one before', () => {
  const rounds = roundsOf(points([1, 90, 85], [2, 60], [3, 65]), 66);
  expect(rounds.map((round) => round.at(-1))).toEqual(points([2, 90, 85], [3, 60], [3, 65]));
  expect(rounds[2]).toEqual(points([3, 66], [3, 65]));
});

export interface CostPoint {
  readonly seconds: number;
  readonly bestCost: number;
  readonly lowerBound: number | null;
}

function startsOver(before: CostPoint, point: CostPoint): boolean {
  return point.bestCost > before.bestCost || (point.lowerBound === null && before.lowerBound !== null);
}

/**
 * A search counts its views, corrects its estimates, and starts over, so costs compare only within a round.
 * Each round lasts until the next begins. The last falls from the initial cost, and its first bound held all along.
 */
export function roundsOf(history: readonly CostPoint[], initialCost: number | null): CostPoint[][] {
  const rounds: CostPoint[][] = [];
  let round = [{ ...history[0], seconds: 0 }];
  for (const point of history) {
    const before = round[round.length - 1];
    if (startsOver(before, point)) {
      rounds.push([...round, { ...before, seconds: point.seconds }]);
      round = [];
    }
    round.push(point);
  }
  const firstBound = round.find(({ lowerBound }) => lowerBound)?.lowerBound ?? null;
  const start = { ...round[0], bestCost: Math.max(initialCost ?? 0, round[0].bestCost) };
  return [...rounds, [start, ...round].map((point) => ({ ...point, lowerBound: point.lowerBound || firstBound }))];
}

import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { figure, seconds, shortFigure } from '../format.js';
import { type CostPoint, roundsOf } from './cost-rounds.js';
import { Plot } from './plot.js';

type Corner = readonly [x: number, y: number];

/** A value holds until the next one. */
function steps(corners: readonly Corner[]): Corner[] {
  return corners.flatMap(([x, y], at): Corner[] => [
    [x, corners[Math.max(0, at - 1)][1]],
    [x, y],
  ]);
}

function Key({ className, children }: { className: string; children: ReactNode }): ReactNode {
  return (
    <Group gap={8} wrap="nowrap">
      <svg width={22} height={4} aria-hidden="true">
        <path className={className} d="M0 2H22" />
      </svg>
      <Text size="sm">{children}</Text>
    </Group>
  );
}

interface Props {
  readonly initialCost: number | null;
  /** At least one point. */
  readonly history: readonly CostPoint[];
}

/** The best cost so far, falling toward the bound. */
export function CostChart({ initialCost, history }: Props): ReactNode {
  const rounds = roundsOf(history, initialCost);
  const present = rounds[rounds.length - 1];
  const last = present[present.length - 1];
  const bounded = present.filter(({ lowerBound }) => lowerBound);
  const costs = [...rounds.flat().map(({ bestCost }) => bestCost), ...bounded.map(({ lowerBound }) => lowerBound ?? 0)];
  return (
    <Stack gap="xs">
      <Plot
        label={`The best cost went from ${figure(present[0].bestCost)} to ${figure(last.bestCost)} in ${seconds(last.seconds)}.`}
        x={{ title: 'Seconds of searching', values: [last.seconds], startsAtZero: true, format: figure }}
        y={{ title: 'Estimated cost', values: costs, format: shortFigure }}
      >
        {(x, y) => {
          const line = (points: readonly CostPoint[], value: keyof CostPoint): Corner[] =>
            steps(points.map((point) => [x(point.seconds), y(point[value] ?? 0)]));
          const bound = line(bounded, 'lowerBound');
          return (
            <>
              <path
                className="series outdated"
                d={rounds
                  .slice(0, -1)
                  .map((round) => `M${line(round, 'bestCost').join(' ')}`)
                  .join('')}
              />
              <polygon className="gap" points={[...line(bounded, 'bestCost'), ...bound.toReversed()].join(' ')} />
              <polyline className="series" points={line(present, 'bestCost').join(' ')} />
              <polyline className="series bound" points={bound.join(' ')} />
              <circle className="point" data-chosen cx={x(last.seconds)} cy={y(last.bestCost)} r={3.5} />
            </>
          );
        }}
      </Plot>
      <Group gap="4px 20px">
        <Key className="series">
          Best cost <b>{figure(last.bestCost)}</b>
        </Key>
        {bounded.length > 0 && (
          <Key className="series bound">
            Lower bound <b>{figure(last.lowerBound)}</b>
          </Key>
        )}
        {rounds.length > 1 && <Key className="series outdated">By earlier estimates, since corrected by counting</Key>}
      </Group>
    </Stack>
  );
}

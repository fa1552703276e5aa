import type { ReactNode } from 'react';
import { bytes, count, shortFigure } from '../format.js';
import type { ShownPointFragment } from '../generated/graphql.js';
import { Plot } from './plot.js';

interface Props {
  readonly curve: readonly ShownPointFragment[];
  readonly chosen: number;
  onChoose(place: number): void;
}

/** Storage against evaluation. The table beside it offers the same choice to the keyboard. */
export function BudgetCurve({ curve, chosen, onChoose }: Props): ReactNode {
  return (
    <Plot
      label={`${count(curve.length, 'set')} of views, by size and evaluation cost`}
      x={{ title: 'Estimated size', values: curve.map(({ estimatedBytes }) => estimatedBytes), format: bytes }}
      y={{ title: 'Estimated evaluation cost', values: curve.map(({ cost }) => cost.evaluation), format: shortFigure }}
    >
      {(x, y) => {
        const places = curve.map(({ estimatedBytes, cost }) => [x(estimatedBytes), y(cost.evaluation)]);
        return (
          <>
            <polyline className="series" points={places.join(' ')} />
            {places.map(([cx, cy], at) => (
              <g key={`${cx} ${cy}`} transform={`translate(${cx} ${cy})`} onPointerUp={() => onChoose(at)}>
                <title>{bytes(curve[at].estimatedBytes)}</title>
                <circle className="point" data-chosen={at === chosen} r={at === chosen ? 7 : 5} />
                <circle className="target" r={14} />
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}

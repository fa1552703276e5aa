import { useElementSize } from '@mantine/hooks';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { ReactNode } from 'react';

const HEIGHT = 260;
const MARGIN = { top: 28, right: 24, bottom: 44, left: 48 };
const TICK_SPACING = { x: 90, y: 45 };
/** Values further apart than this factor get a logarithmic axis. */
const WIDE_RANGE = 50;

export interface Axis {
  readonly title: string;
  readonly values: readonly number[];
  readonly startsAtZero?: boolean;
  format(value: number): string;
}

export type Scale = (value: number) => number;

function layOut(
  { title, values, startsAtZero, format }: Axis,
  range: [number, number],
  spacing: number,
): { scale: Scale; ticks: number[]; title: string } {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const wanted = Math.max(2, Math.floor(Math.abs(range[1] - range[0]) / spacing));
  if (!startsAtZero && low > 0 && high / low > WIDE_RANGE) {
    const scale = scaleLog([low, high], range).nice();
    const powers = scale.ticks().filter((tick) => /^1e/.test(tick.toExponential(0)));
    const ticks = powers.filter((_, at) => at % Math.ceil(powers.length / (wanted + 1)) === 0);
    return { scale, ticks, title: `${title} (log scale)` };
  }
  // Without the room, two values that all but meet would look far apart.
  const room = Math.max((high - low) * 0.08, high * 0.01) || 1;
  const domain = startsAtZero ? [0, high || 1] : [Math.max(0, low - room), high + room];
  const scale = startsAtZero ? scaleLinear(domain, range) : scaleLinear(domain, range).nice(wanted);
  // Ticks that lie close together may round to the same label.
  let count = wanted;
  while (count > 1 && new Set(scale.ticks(count).map(format)).size < scale.ticks(count).length) count--;
  return { scale, ticks: scale.ticks(count), title };
}

interface Props {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  readonly x: Axis;
  readonly y: Axis;
  children(x: Scale, y: Scale): ReactNode;
}

/** Axes and a grid, as wide as there is room. */
export function Plot({ label, x, y, children }: Props): ReactNode {
  const { ref, width } = useElementSize();
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const across = layOut(x, [MARGIN.left, right], TICK_SPACING.x);
  const up = layOut(y, [bottom, MARGIN.top], TICK_SPACING.y);
  return (
    <div ref={ref}>
      <svg className="chart" role="img" aria-label={label} width="100%" height={HEIGHT}>
        {width > 0 && (
          <>
            <text y={12}>{up.title}</text>
            <text x={right} y={HEIGHT - 4} textAnchor="end">
              {across.title}
            </text>
            {up.ticks.map((tick) => (
              <g key={tick} transform={`translate(0 ${up.scale(tick)})`}>
                <line className="grid" x1={MARGIN.left} x2={right} />
                <text x={MARGIN.left - 8} dy={4} textAnchor="end">
                  {y.format(tick)}
                </text>
              </g>
            ))}
            {across.ticks.map((tick) => (
              <text key={tick} x={across.scale(tick)} y={bottom + 20} textAnchor="middle">
                {x.format(tick)}
              </text>
            ))}
            {children(across.scale, up.scale)}
          </>
        )}
      </svg>
    </div>
  );
}

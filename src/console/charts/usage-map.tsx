import { Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';

const ROW_HEIGHT = 40;

export interface UsageEnd {
  readonly name: string;
  readonly detail?: string;
  readonly note: string;
  readonly path: string;
}

export interface Usage {
  readonly query: UsageEnd;
  readonly views: readonly UsageEnd[];
}

/** Each view stands near the middle of its readers, so that few lines cross. */
function orderedViews(usages: readonly Usage[]): UsageEnd[] {
  const middleOf = (view: UsageEnd): number => {
    const places = usages.flatMap(({ views }, at) => (views.includes(view) ? [at] : []));
    return places.reduce((sum, place) => sum + place, 0) / places.length;
  };
  return [...new Set(usages.flatMap(({ views }) => views))].sort((a, b) => middleOf(a) - middleOf(b));
}

/** Queries on the left, views on the right, and a line for each read. The one pointed at lights its lines. */
export function UsageMap({ usages }: { usages: readonly Usage[] }): ReactNode {
  const [pointed, point] = useState<string>();
  const queries = usages.map(({ query }) => query);
  const views = orderedViews(usages);
  const reads = usages.flatMap(({ query, views: read }) => read.map((view) => [query, view]));
  const lit = reads.filter((ends) => ends.some(({ path }) => path === pointed));
  const height = Math.max(queries.length, views.length) * ROW_HEIGHT;
  const levelOf = (end: UsageEnd, among: readonly UsageEnd[]): number =>
    ((among.indexOf(end) + 0.5) * height) / among.length;
  const column = (label: string, ends: readonly UsageEnd[], relation: string): ReactNode => (
    <ul aria-label={label}>
      {ends.map((end) => {
        const others = reads
          .filter((read) => read.includes(end))
          .flat()
          .filter((other) => other !== end);
        return (
          <li key={end.path}>
            <Link
              to={end.path}
              title={`${end.name} ${relation} ${others.map(({ name }) => name).join(', ') || 'no view'}`}
              data-lit={lit.some((read) => read.includes(end))}
              onPointerEnter={() => point(end.path)}
              onPointerLeave={() => point(undefined)}
              onFocus={() => point(end.path)}
              onBlur={() => point(undefined)}
            >
              <Text span inherit truncate fw={500}>
                {end.name}
                {end.detail && <Text span size="xs" ff="monospace" c="dimmed" ml={10}>{` ${end.detail}`}</Text>}
              </Text>
              <Text span size="xs" c="dimmed" visibleFrom="xs">
                {end.note}
              </Text>
            </Link>
          </li>
        );
      })}
    </ul>
  );
  return (
    <Stack gap={4}>
      <Group justify="space-between" fz="xs" fw={600} c="dimmed" aria-hidden>
        <span>Queries</span>
        <span>Views</span>
      </Group>
      <div className="usage">
        {column('Queries', queries, 'reads')}
        <svg width="100%" height={height} viewBox={`0 0 100 ${height}`} preserveAspectRatio="none" aria-hidden="true">
          {[...reads.filter((read) => !lit.includes(read)), ...lit].map((read) => {
            const [from, to] = [levelOf(read[0], queries), levelOf(read[1], views)];
            return (
              <path
                key={`${from} ${to}`}
                data-lit={lit.includes(read)}
                d={`M0 ${from}C50 ${from} 50 ${to} 100 ${to}`}
              />
            );
          })}
        </svg>
        {column('Views', views, 'is read by')}
      </div>
    </Stack>
  );
}

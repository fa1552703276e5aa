import { Paper, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

export function Figures({ figures }: { figures: readonly Figure[] }): ReactNode {
  return (
    <SimpleGrid component="dl" m={0} cols={{ base: 2, md: figures.length }}>
      {figures.map(({ label, value, note }) => (
        <Paper key={label} p="md">
          <Text component="dt" fz={{ base: 'xs', sm: 'sm' }} fw={550} c="dimmed">
            {label}
          </Text>
          <Text component="dd" fz={{ base: 20, sm: 26 }} fw={650} lts="-0.02em">
            {value}
          </Text>
          <Text component="dd" size="xs" c="dimmed">
            {note}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}

export function Facts({ facts }: { facts: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <SimpleGrid component="dl" m={0} cols={{ base: 2, md: 4 }}>
      {Object.entries(facts).map(([label, value]) => (
        <div key={label}>
          <Text component="dt" size="xs" c="dimmed">
            {label}
          </Text>
          <Text component="dd" size="sm">
            {value}
          </Text>
        </div>
      ))}
    </SimpleGrid>
  );
}

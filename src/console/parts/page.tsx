import { Box, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  readonly title: string;
  readonly about?: ReactNode;
  readonly badge?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

function Heading({ title, about, badge, actions, order }: Props & { order: 1 | 2 }): ReactNode {
  return (
    <Group justify="space-between" align="flex-start" gap="sm">
      <Box flex="1 1 14rem" miw={0}>
        <Group gap="sm">
          <Title order={order}>{title}</Title>
          {badge}
        </Group>
        {about && (
          <Text component="div" c="dimmed" size="sm" mt={4} maw="52rem">
            {about}
          </Text>
        )}
      </Box>
      {actions && <Group gap={8}>{actions}</Group>}
    </Group>
  );
}

export function Page({ children, ...heading }: Props): ReactNode {
  useDocumentTitle(`${heading.title} · Viewsmith`);
  return (
    <Stack>
      <Heading {...heading} order={1} />
      {children}
    </Stack>
  );
}

export function Section({ children, ...heading }: Props): ReactNode {
  return (
    <Paper component="section" p="lg" aria-label={heading.title}>
      <Stack>
        <Heading {...heading} order={2} />
        {children}
      </Stack>
    </Paper>
  );
}

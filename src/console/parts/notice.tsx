import { Group, Paper, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly text: ReactNode;
  readonly isPage?: boolean;
  /** What to do next. */
  readonly children?: ReactNode;
}

/** Stands where there is nothing to show. */
export function Notice({ icon: Icon, title, text, isPage, children }: Props): ReactNode {
  return (
    <Paper px="lg" py={48}>
      <Stack align="center" gap="sm" ta="center" maw={480} mx="auto">
        <ThemeIcon variant="light" size={48} radius="xl">
          <Icon size={22} />
        </ThemeIcon>
        <Title order={isPage ? 1 : 2} size="h2">
          {title}
        </Title>
        <Text c="dimmed" size="sm">
          {text}
        </Text>
        {children && (
          <Group justify="center" mt="xs">
            {children}
          </Group>
        )}
      </Stack>
    </Paper>
  );
}

import { Button, Stack, Text, UnstyledButton, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Boxes, Braces, Database, FileCode, LogOut, Moon, Network, Plus, Sun, Telescope } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { Link, NavLink } from 'react-router';
import { GRAPHQL_URL } from '../api/request.js';
import { forgetToken } from '../api/token.js';
import { ForWriters, ViewerContext } from '../api/viewer.js';

const GROUPS = {
  Results: [
    ['/searches', 'Searches', Telescope],
    ['/view-sets', 'View sets', Boxes],
  ],
  Inputs: [
    ['/sources', 'Sources', Database],
    ['/schemas', 'Schemas', Network],
    ['/workloads', 'Workloads', FileCode],
  ],
} as const;

export function Navigation({ onChoose }: { onChoose(): void }): ReactNode {
  const viewer = use(ViewerContext);
  const { toggleColorScheme } = useMantineColorScheme();
  const isDark = useComputedColorScheme() === 'dark';
  return (
    <Stack flex={1}>
      <ForWriters>
        <Button component={Link} to="/new" onClick={onChoose} leftSection={<Plus size={16} />} flex="none">
          New search
        </Button>
      </ForWriters>
      {Object.entries(GROUPS).map(([title, links]) => (
        <Stack key={title} gap={2}>
          <Text size="xs" fw={600} c="dimmed" px={12} py={4}>
            {title}
          </Text>
          {links.map(([path, label, Icon]) => (
            <NavLink key={path} to={path} className="row-link" onClick={onChoose}>
              <Icon size={17} /> {label}
            </NavLink>
          ))}
        </Stack>
      ))}
      <Stack gap={2} mt="auto">
        <a className="row-link" href={GRAPHQL_URL}>
          <Braces size={17} /> GraphQL API
        </a>
        <UnstyledButton className="row-link" onClick={toggleColorScheme}>
          {isDark ? <Sun size={17} /> : <Moon size={17} />} {isDark ? 'Light theme' : 'Dark theme'}
        </UnstyledButton>
        {viewer?.tokensRequired && (
          <>
            <UnstyledButton className="row-link" onClick={forgetToken}>
              <LogOut size={17} /> Sign out
            </UnstyledButton>
            <Text size="xs" c="dimmed" px={12}>
              {viewer.team.name}, as a {viewer.role.toLowerCase()}
            </Text>
          </>
        )}
      </Stack>
    </Stack>
  );
}

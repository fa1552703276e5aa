import { Button, Group, Paper } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { ForWriters } from '../api/viewer.js';
import type { PagingFragment } from '../generated/graphql.js';
import { withParameters } from '../paths.js';
import { type Column, DataTable } from './data-table.js';
import { Notice } from './notice.js';
import { Page } from './page.js';

export function useCursor(): { after: string | null } {
  return { after: useSearchParams()[0].get('after') };
}

interface Props<Row> {
  readonly title: string;
  readonly about: string;
  readonly icon: LucideIcon;
  readonly whenEmpty: string;
  readonly next: { readonly label: string; readonly path: string };
  readonly actions?: ReactNode;
  readonly page: { readonly nodes: readonly Row[]; readonly pageInfo: PagingFragment };
  readonly columns: readonly Column<Row>[];
}

/** One page of a connection, newest first. */
export function ListPage<Row>({ title, about, icon, whenEmpty, next, actions, page, columns }: Props<Row>): ReactNode {
  const { after } = useCursor();
  const { hasNextPage, endCursor } = page.pageInfo;
  const add = (
    <ForWriters>
      <Button component={Link} to={next.path}>
        {next.label}
      </Button>
    </ForWriters>
  );
  if (page.nodes.length === 0 && !after) {
    return (
      <Page title={title} about={about}>
        <Notice icon={icon} title={`No ${title.toLowerCase()} yet`} text={whenEmpty}>
          {add}
        </Notice>
      </Page>
    );
  }
  return (
    <Page
      title={title}
      about={about}
      actions={
        <>
          {actions}
          {add}
        </>
      }
    >
      <Paper p="sm">
        <DataTable label={title} columns={columns} rows={page.nodes} pageSize={page.nodes.length || 1} />
      </Paper>
      <Group justify="flex-end">
        {after && (
          <Button variant="default" component={Link} to="?">
            Newest
          </Button>
        )}
        {hasNextPage && endCursor && (
          <Button variant="default" component={Link} to={withParameters('', { after: endCursor })}>
            Older
          </Button>
        )}
      </Group>
    </Page>
  );
}

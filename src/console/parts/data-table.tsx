import { Group, Pagination, Stack, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { figure } from '../format.js';

export interface Column<Row> {
  readonly title: string;
  readonly alignsRight?: boolean;
  /** For users' text, which may be of any length. */
  readonly wraps?: boolean;
  cell(row: Row): ReactNode;
}

/** One page of the items, and the control that turns it, if there are more. */
export function usePaging<Item>(items: readonly Item[], size: number): [shown: readonly Item[], control: ReactNode] {
  const [wanted, setPage] = useState(1);
  const total = Math.ceil(items.length / size);
  const page = Math.max(1, Math.min(wanted, total));
  const shown = items.slice((page - 1) * size, page * size);
  const control = total > 1 && (
    <Group justify="space-between" gap="xs">
      <Text size="xs" c="dimmed">
        {figure((page - 1) * size + 1)}–{figure((page - 1) * size + shown.length)} of {figure(items.length)}
      </Text>
      <Pagination
        size="sm"
        siblings={0}
        total={total}
        value={page}
        onChange={setPage}
        getControlProps={(name) => ({ 'aria-label': `${name} page` })}
      />
    </Group>
  );
  return [shown, control];
}

interface Props<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly pageSize?: number;
}

export function DataTable<Row>({ label, columns, rows, pageSize = 15 }: Props<Row>): ReactNode {
  const [shown, paging] = usePaging([...rows.entries()], pageSize);
  return (
    <Stack gap="sm">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways, also by keyboard */}
      <div className="scrolls" tabIndex={0}>
        <Table aria-label={label}>
          <Table.Thead>
            <Table.Tr>
              {columns.map(({ title, alignsRight }) => (
                <Table.Th key={title} scope="col" ta={alignsRight ? 'right' : undefined}>
                  {title}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {shown.map(([place, row]) => (
              <Table.Tr key={place}>
                {columns.map(({ title, alignsRight, wraps, cell }) => (
                  <Table.Td key={title} ta={alignsRight ? 'right' : undefined} className={wraps ? 'wraps' : 'one-line'}>
                    {cell(row)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
      {paging}
    </Stack>
  );
}

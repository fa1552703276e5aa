import { Badge, Button, Checkbox, CloseButton, Group } from '@mantine/core';
import { PenLine } from 'lucide-react';
import { lazy, type ReactNode, useState } from 'react';
import type { Problem } from '../api/problems.js';
import { withoutStrays } from '../files/sort-files.js';
import { NO_FIGURE } from '../format.js';
import { type Column, DataTable } from '../parts/data-table.js';
import { Loadable } from '../parts/loadable.js';
import { type Draft, flagOf } from './draft.js';
import { DropZone } from './drop-zone.js';
import { FileList } from './file-list.js';
import { addingFiles, blankQuery, originOf, type QueryDraft, type WorkloadDraft } from './workload-draft.js';

const QueryForm = lazy(() => import('./query-form.js'));

export function WorkloadFields({
  draft,
  problems,
}: {
  draft: Draft<WorkloadDraft>;
  problems: readonly Problem[];
}): ReactNode {
  const { queries, logs } = draft.value;
  const [editedKey, edit] = useState<string>();
  const edited = queries.find(({ key }) => key === editedKey);
  const refused = new Set(problems.map(({ origin }) => origin));
  const isFaulty = (query: QueryDraft): boolean => query.headerProblem !== undefined || refused.has(originOf(query));
  const write = (): void => {
    let number = queries.length + 1;
    while (queries.some(({ name }) => name === `query-${number}`)) number++;
    const query = blankQuery(`query-${number}`);
    draft.change({ queries: [...queries, query] });
    edit(query.key);
  };
  const columns: Column<QueryDraft>[] = [
    {
      title: 'Query',
      wraps: true,
      cell: (query) => (
        <Group gap="xs">
          {query.name} {isFaulty(query) && <Badge color="red">Has a mistake</Badge>}
        </Group>
      ),
    },
    { title: 'Weight', alignsRight: true, cell: ({ weight }) => weight },
    { title: 'Parameters', alignsRight: true, cell: ({ parameters }) => parameters || NO_FIGURE },
    {
      title: 'Actions',
      alignsRight: true,
      cell: ({ key, name }) => (
        <Group gap={4} justify="flex-end" wrap="nowrap">
          <Button variant="subtle" size="compact-sm" aria-label={`Edit ${name}`} onClick={() => edit(key)}>
            Edit
          </Button>
          <CloseButton
            aria-label={`Remove ${name}`}
            onClick={() => draft.change({ queries: queries.filter((other) => other.key !== key) })}
          />
        </Group>
      ),
    },
  ];
  return (
    <>
      {queries.length > 0 && (
        <DataTable
          key={problems.length}
          label="Queries"
          pageSize={8}
          columns={columns}
          rows={queries.toSorted((a, b) => Number(isFaulty(b)) - Number(isFaulty(a)))}
        />
      )}
      {edited && (
        <Loadable key={edited.key}>
          <QueryForm
            query={edited}
            onChange={(changed) =>
              draft.change({ queries: queries.map((query) => (query === edited ? changed : query)) })
            }
            onDone={() => edit(undefined)}
          />
        </Loadable>
      )}
      <FileList files={logs} onChange={(kept) => draft.change({ logs: kept })} />
      <DropZone
        label="Drop queries"
        hint="Files that end in .rq or .sparql, a folder of them, or a query log"
        takesFolders
        onFiles={async (files) => {
          edit(undefined);
          draft.change(await addingFiles(withoutStrays(files, 'query')));
        }}
      />
      <Group justify="space-between">
        <Button variant="default" size="xs" leftSection={<PenLine size={14} />} onClick={write}>
          Write a query
        </Button>
        {queries.length > 0 && (
          <Checkbox label="Leave out queries that cannot be answered" {...flagOf(draft, 'skipsUnsupported')} />
        )}
      </Group>
    </>
  );
}

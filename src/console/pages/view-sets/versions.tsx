import { Badge, Group, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { reload } from '../../api/cache.js';
import { perform } from '../../api/request.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters } from '../../api/viewer.js';
import { bytes, figure, moment, seconds } from '../../format.js';
import { ScheduleRefreshDocument, type ShownViewSetFragment } from '../../generated/graphql.js';
import { DataTable } from '../../parts/data-table.js';
import { Section } from '../../parts/page.js';
import { TaskForm } from '../../parts/task-form.js';
import { ChangeTriples } from '../sources/change-triples.js';

interface Props {
  readonly viewSet: ShownViewSetFragment;
}

function Schedule({ viewSet: { name, refreshEverySeconds, nextRefreshAt } }: Props): ReactNode {
  const [text, setText] = useState(`${refreshEverySeconds ?? ''}`);
  const task = useTask(() =>
    perform(ScheduleRefreshDocument, { name, seconds: text ? Number(text) : null }).then(reload),
  );
  return (
    <Section
      title="Refresh regularly"
      about="The service is not told when this source changes. A refresh that finds no change makes no version."
    >
      <TaskForm
        task={task}
        action="Save the schedule"
        note={nextRefreshAt ? `Next due ${moment(nextRefreshAt)}.` : 'There is no schedule.'}
      >
        <TextInput
          type="number"
          min={1}
          max={31_622_400}
          maw={260}
          label="Seconds between refreshes"
          placeholder="Never"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </TaskForm>
    </Section>
  );
}

export default function Versions({ viewSet }: Props): ReactNode {
  const { source } = viewSet.recommendation;
  return (
    <>
      <Section
        title="Versions"
        about={`A new one appears here as it arrives. The source was last read ${moment(viewSet.refreshedAt)}.`}
      >
        <DataTable
          label="Versions"
          pageSize={5}
          rows={viewSet.versions.nodes}
          columns={[
            {
              title: 'Version',
              cell: ({ version }) => (
                <Group gap="sm" wrap="nowrap">
                  {figure(version)}
                  {version === viewSet.version && <Badge color="teal">In service</Badge>}
                </Group>
              ),
            },
            { title: 'Made', cell: ({ builtAt }) => moment(builtAt) },
            { title: 'Took', alignsRight: true, cell: ({ buildSeconds }) => seconds(buildSeconds) },
            {
              title: 'Sent to app servers',
              alignsRight: true,
              cell: ({ changesBytes, snapshotBytes }) =>
                changesBytes
                  ? `${bytes(changesBytes)} of changes`
                  : `The whole file${snapshotBytes ? `, ${bytes(snapshotBytes)}` : ''}`,
            },
          ]}
        />
      </Section>
      <ForWriters>
        {source.kind === 'HOSTED' ? <ChangeTriples sourceId={source.id} /> : <Schedule viewSet={viewSet} />}
      </ForWriters>
    </>
  );
}

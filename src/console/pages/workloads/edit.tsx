import { Paper, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import { reload } from '../../api/cache.js';
import { found, useApi } from '../../api/use-api.js';
import { useTask } from '../../api/use-task.js';
import { WorkloadDocument } from '../../generated/graphql.js';
import { useDraft } from '../../inputs/draft.js';
import { EMPTY_WORKLOAD, replaceQueries, type WorkloadDraft } from '../../inputs/workload-draft.js';
import { WorkloadFields } from '../../inputs/workload-fields.js';
import { Page } from '../../parts/page.js';
import { TaskForm } from '../../parts/task-form.js';
import { pathOf } from '../../paths.js';

export default function EditWorkload(): ReactNode {
  const { id = '' } = useParams();
  const navigate = useNavigate();
  const workload = found(useApi(WorkloadDocument, { id }).node, 'workload');
  const draft = useDraft<WorkloadDraft>({
    ...EMPTY_WORKLOAD,
    queries: workload.queries.map((query) => ({
      ...query,
      key: query.name,
      weight: `${query.weight}`,
      parameters: query.parameters.join(', '),
    })),
  });
  const task = useTask(async () => {
    await replaceQueries(id, draft.value);
    await reload();
    navigate(pathOf('workloads', workload));
  });
  return (
    <Page title={`Edit ${workload.name}`} about="Only searches that start later see the change.">
      <TaskForm task={task} action="Save the queries">
        <Paper p="lg">
          <Stack>
            <WorkloadFields draft={draft} problems={task.problems} />
          </Stack>
        </Paper>
      </TaskForm>
    </Page>
  );
}

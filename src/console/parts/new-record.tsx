import { Paper, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import type { Problem } from '../api/problems.js';
import { type Task, useTask } from '../api/use-task.js';
import { labelOf, type PickedFile } from '../files/picked-file.js';
import { type Collection, pathOf } from '../paths.js';
import { Page } from './page.js';
import { TaskForm } from './task-form.js';

interface Props {
  readonly noun: string;
  readonly collection: Collection;
  readonly about: string;
  /** It gives the name, unless the user does. */
  readonly firstFile?: PickedFile;
  register(name: string, task: Task): Promise<{ id: string; warnings?: Problem[] }>;
  children(problems: readonly Problem[]): ReactNode;
}

export function NewRecord({ noun, collection, about, firstFile, register, children }: Props): ReactNode {
  const navigate = useNavigate();
  const [name, setName] = useState('');
  const usualName = firstFile ? labelOf(firstFile) : 'Untitled';
  const task = useTask(async (running) => {
    const made = await register(name.trim() || usualName, running);
    navigate(pathOf(collection, made), { state: { warnings: made.warnings } });
  });
  return (
    <Page title={`Add a ${noun}`} about={about}>
      <TaskForm task={task} action={`Add ${noun}`} isLong>
        <Paper p="lg">
          <Stack>
            <TextInput
              label="Name"
              maw={360}
              placeholder={usualName}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
            {children(task.problems)}
          </Stack>
        </Paper>
      </TaskForm>
    </Page>
  );
}

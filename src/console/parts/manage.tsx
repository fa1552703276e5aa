import { Text, TextInput } from '@mantine/core';
import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { reload } from '../api/cache.js';
import { useTask } from '../api/use-task.js';
import type { Collection } from '../paths.js';
import { DialogButton } from './dialog-button.js';
import { TaskForm } from './task-form.js';

interface RenameProps {
  readonly name: string;
  rename(name: string): Promise<void>;
}

function RenameForm({ name, rename, close }: RenameProps & { close(): void }): ReactNode {
  const [text, setText] = useState(name);
  const task = useTask(() => rename(text.trim()).then(reload).then(close));
  return (
    <TaskForm task={task} action="Save">
      <TextInput label="Name" data-autofocus value={text} onChange={({ target }) => setText(target.value)} />
    </TaskForm>
  );
}

export function RenameButton(props: RenameProps): ReactNode {
  return (
    <DialogButton icon={Pencil} label="Rename" title={`Rename ${props.name}`}>
      {(close) => <RenameForm {...props} close={close} />}
    </DialogButton>
  );
}

interface DeleteProps {
  readonly name: string;
  readonly from: Collection;
  readonly consequence: string;
  remove(): Promise<void>;
}

function DeleteForm({ from, consequence, remove }: DeleteProps): ReactNode {
  const navigate = useNavigate();
  const task = useTask(() => remove().then(() => navigate(`/${from}`, { replace: true })));
  return (
    <TaskForm task={task} action="Delete for good" color="red.9">
      <Text size="sm">{consequence} This cannot be undone.</Text>
    </TaskForm>
  );
}

export function DeleteButton(props: DeleteProps): ReactNode {
  return (
    <DialogButton icon={Trash2} label="Delete" title={`Delete ${props.name}?`}>
      {() => <DeleteForm {...props} />}
    </DialogButton>
  );
}

import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { TaskState } from '../api/use-task.js';
import { Problems } from './alerts.js';

interface Props {
  readonly task: TaskState;
  readonly action: string;
  readonly color?: string;
  /** Beside the button, while nothing runs. */
  readonly note?: ReactNode;
  /** For a whole page of fields, whose task may take long: the button stays in sight, and the task can be stopped. */
  readonly isLong?: boolean;
  readonly children?: ReactNode;
}

/** Fields, what was wrong with them, and the button that sets the task off. */
export function TaskForm({ task, action, color, note, isLong, children }: Props): ReactNode {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        task.start();
      }}
    >
      <Stack>
        {children}
        <Stack gap="sm" className={isLong ? 'sticky-actions' : undefined}>
          <Problems problems={task.problems} />
          <Group gap="sm">
            {/* A disabled button would lose the keyboard's focus. */}
            <Button
              type="submit"
              color={color}
              data-disabled={task.isRunning || undefined}
              aria-disabled={task.isRunning}
            >
              {action}
            </Button>
            {task.isRunning && isLong && (
              <Button variant="default" onClick={task.stop}>
                Stop
              </Button>
            )}
            <Text size="sm" c="dimmed" role="status" flex="1 1 10rem">
              {task.isRunning ? `${task.status || 'Working'}…` : note}
            </Text>
          </Group>
        </Stack>
      </Stack>
    </form>
  );
}

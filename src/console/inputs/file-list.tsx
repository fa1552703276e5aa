import { Button, CloseButton, Group, Stack, Text } from '@mantine/core';
import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PickedFile } from '../files/picked-file.js';
import { bytes } from '../format.js';
import { usePaging } from '../parts/data-table.js';

export interface Move {
  readonly label: string;
  take(file: PickedFile): void;
}

interface Props {
  readonly files: readonly PickedFile[];
  /** Another place for a file that was sorted wrongly. */
  readonly move?: Move;
  onChange(files: PickedFile[]): void;
}

export function FileList({ files, move, onChange }: Props): ReactNode {
  const [shown, paging] = usePaging(files, 6);
  const remove = (picked: PickedFile): void => onChange(files.filter((other) => other !== picked));
  if (files.length === 0) return null;
  return (
    <Stack gap={4}>
      {shown.map((picked) => (
        <Group key={picked.path} gap={8} wrap="nowrap">
          <FileText size={16} color="var(--accent)" />
          <Text size="sm" fw={500} flex={1}>
            {picked.path}{' '}
            <Text span size="xs" c="dimmed" className="one-line">
              {bytes(picked.file.size)}
            </Text>
          </Text>
          {move && (
            <Button
              variant="subtle"
              size="compact-xs"
              aria-label={`${move.label}: ${picked.path}`}
              onClick={() => {
                remove(picked);
                move.take(picked);
              }}
            >
              {move.label}
            </Button>
          )}
          <CloseButton aria-label={`Remove ${picked.path}`} onClick={() => remove(picked)} />
        </Group>
      ))}
      {paging}
    </Stack>
  );
}

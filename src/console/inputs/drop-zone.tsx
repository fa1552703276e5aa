import { Button, Group, Stack, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { type FileWithPath, fromEvent } from 'file-selector';
import { Upload } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { problemsOf } from '../api/problems.js';
import { type PickedFile, pickedFiles } from '../files/picked-file.js';
import { Problems } from '../parts/alerts.js';

interface Props {
  readonly label: string;
  readonly hint: string;
  readonly takesFolders?: boolean;
  /** The page's main zone, which also takes what is dropped beside any zone. */
  readonly isMain?: boolean;
  onFiles(files: PickedFile[]): Promise<void> | void;
}

function holdsFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}

export function DropZone({ label, hint, takesFolders, isMain, onFiles }: Props): ReactNode {
  const [isOver, setOver] = useState(false);
  const [error, setError] = useState<unknown>();
  const zone = useRef<HTMLDivElement>(null);
  const inputs = { files: useRef<HTMLInputElement>(null), 'a folder': useRef<HTMLInputElement>(null) };
  const take = async (event: Event): Promise<void> => {
    setError(undefined);
    try {
      const files = pickedFiles((await fromEvent(event)) as FileWithPath[]);
      if (files.length === 0) throw new Error('That holds no files.');
      await onFiles(files);
    } catch (fault) {
      setError(fault);
    }
    // Otherwise the same file could not be chosen again once it is mended.
    if (event.target instanceof HTMLInputElement && event.target.type === 'file') event.target.value = '';
  };
  const isMine = ({ target }: Event): boolean => {
    const hit = (target as Element).closest?.('.drop-zone, .code');
    return hit ? hit === zone.current : Boolean(isMain);
  };
  // A file that misses every zone would otherwise take the place of the page.
  useWindowEvent('dragover', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    setOver(isMine(event));
  });
  useWindowEvent('dragleave', () => setOver(false));
  useWindowEvent('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    setOver(false);
    if (isMine(event)) take(event);
  });
  const kinds = takesFolders ? (['files', 'a folder'] as const) : (['files'] as const);
  return (
    <>
      <Stack
        role="group"
        ref={zone}
        aria-label={label}
        className="drop-zone"
        data-over={isOver}
        data-main={isMain}
        align="center"
        ta="center"
        gap={6}
        m={0}
        miw={0}
        p={isMain ? 'lg' : 'sm'}
      >
        {isMain && <Upload size={24} color="var(--accent)" />}
        <Text fw={600} size={isMain ? 'md' : 'sm'} c="var(--mantine-color-text)">
          {label}
        </Text>
        <Text size="xs">{hint}</Text>
        <Group gap="xs" justify="center" mt={4}>
          {kinds.map((kind) => (
            <div key={kind}>
              <Button variant="default" size="xs" onClick={() => inputs[kind].current?.click()}>
                Choose {kind}
              </Button>
              <input
                ref={inputs[kind]}
                type="file"
                multiple
                hidden
                {...(kind === 'a folder' && { webkitdirectory: '' })}
                onChange={({ nativeEvent }) => take(nativeEvent)}
              />
            </div>
          ))}
        </Group>
      </Stack>
      <Problems problems={problemsOf(error)} />
    </>
  );
}

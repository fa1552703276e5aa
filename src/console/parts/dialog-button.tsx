import { ActionIcon, Button, Modal } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  /** It stands for the label. */
  readonly icon?: LucideIcon;
  readonly variant?: 'default' | 'filled';
  readonly label: string;
  readonly title: string;
  children(close: () => void): ReactNode;
}

export function DialogButton({ icon: Icon, variant = 'default', label, title, children }: Props): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  const opener = { variant, onClick: open, 'aria-haspopup': 'dialog' } as const;
  return (
    <>
      {Icon ? (
        <ActionIcon {...opener} size="input-sm" aria-label={label} title={label}>
          <Icon size={16} />
        </ActionIcon>
      ) : (
        <Button {...opener}>{label}</Button>
      )}
      <Modal.Root opened={isOpen} onClose={close} centered>
        <Modal.Overlay />
        <Modal.Content>
          <Modal.Header role="none">
            <Modal.Title fw={650}>{title}</Modal.Title>
            <Modal.CloseButton aria-label="Close" />
          </Modal.Header>
          <Modal.Body>{children(close)}</Modal.Body>
        </Modal.Content>
      </Modal.Root>
    </>
  );
}

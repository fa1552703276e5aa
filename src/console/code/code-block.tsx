import { classHighlighter, highlightCode } from '@lezer/highlight';
import { Button, Group, Stack, Text } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Check, Copy } from 'lucide-react';
import { type ReactNode, useMemo, useRef } from 'react';
import { LANGUAGES, type LanguageName } from './languages.js';

const MAX_COLORED_LENGTH = 30_000;

function colored(text: string, language?: LanguageName): ReactNode {
  if (!language || text.length > MAX_COLORED_LENGTH) return text;
  const pieces: ReactNode[] = [];
  highlightCode(
    text,
    LANGUAGES[language].parser.parse(text),
    classHighlighter,
    (piece, classes) =>
      pieces.push(
        classes ? (
          <span key={pieces.length} className={classes}>
            {piece}
          </span>
        ) : (
          piece
        ),
      ),
    () => pieces.push('\n'),
  );
  return pieces;
}

interface Props {
  readonly label: string;
  readonly text: string;
  readonly language?: LanguageName;
}

export function CodeBlock({ label, text, language }: Props): ReactNode {
  const { copy, copied, error } = useClipboard();
  const block = useRef<HTMLPreElement>(null);
  const content = useMemo(() => colored(text.replaceAll('\r\n', '\n').trimEnd(), language), [text, language]);
  const copyOrSelect = (): void => {
    copy(text);
    // A page that is served over plain HTTP has no clipboard.
    if (!navigator.clipboard && block.current) getSelection()?.selectAllChildren(block.current);
  };
  return (
    <Stack gap={4}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" fw={550}>
          {label}
        </Text>
        <Button
          variant="subtle"
          size="compact-sm"
          flex="none"
          aria-label={`${copied ? 'Copied' : 'Copy'}: ${label}`}
          leftSection={copied ? <Check size={14} /> : <Copy size={14} />}
          onClick={copyOrSelect}
        >
          {error ? 'Copy it by keyboard' : copied ? 'Copied' : 'Copy'}
        </Button>
      </Group>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard */}
      <pre className="code" tabIndex={0} ref={block}>
        {content}
      </pre>
    </Stack>
  );
}

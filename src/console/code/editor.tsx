import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import type { Text as Lines } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { Stack, Text } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useId, useRef } from 'react';
import { type Problem, placeOf } from '../api/problems.js';
import { STYLE_NONCE } from '../style-nonce.js';
import { LANGUAGES, type LanguageName } from './languages.js';

export interface EditorProps {
  readonly label: string;
  /** The editor owns its text from then on. Give it a new `key` to start over. */
  readonly initialText: string;
  readonly example?: string;
  onChange(text: string): void;
}

/** Marks the word at the problem's column, or else its whole line. */
function diagnosticsOf(lines: Lines, problem?: Problem): Diagnostic[] {
  if (!problem?.line) return [];
  const line = lines.line(Math.min(problem.line, lines.lines));
  const offset = Math.min((problem.column ?? 1) - 1, line.length);
  const length = problem.column ? line.text.slice(offset).search(/\s|$/) : line.length;
  return [{ from: line.from + offset, to: line.from + offset + length, severity: 'error', message: problem.message }];
}

/** Left to itself, Chromium types over a selection with style attributes, which the security policy refuses. */
const TYPING_OVER_SELECTION = EditorView.domEventHandlers({
  beforeinput(event, view): boolean {
    const selection = getSelection();
    const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
    if (event.inputType !== 'insertText' || event.data === null || !range || range.collapsed) return false;
    // The editor's own selection may lag a moment behind the browser's.
    if (view.state.selection.main.empty) {
      const anchor = view.posAtDOM(range.startContainer, range.startOffset);
      view.dispatch({ selection: { anchor, head: view.posAtDOM(range.endContainer, range.endOffset) } });
    }
    view.dispatch(view.state.replaceSelection(event.data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

/** Tab is left alone, so that the keyboard can always move on. */
export function Editor(props: EditorProps & { language: LanguageName; problem?: Problem }): ReactNode {
  const { label, initialText, example = '', language, problem } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const messageId = useId();
  const onChange = useEffectEvent(props.onChange);
  const create = useEffectEvent(
    () =>
      new EditorView({
        parent: host.current ?? undefined,
        doc: initialText,
        extensions: [
          EditorView.cspNonce.of(STYLE_NONCE),
          EditorView.contentAttributes.of({ 'aria-label': label, 'aria-describedby': messageId, tabindex: '0' }),
          EditorView.lineWrapping,
          TYPING_OVER_SELECTION,
          EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
          [lineNumbers(), lintGutter(), history(), bracketMatching(), placeholder(example)],
          keymap.of([...defaultKeymap, ...historyKeymap]),
          LANGUAGES[language],
          syntaxHighlighting(classHighlighter),
        ],
      }),
  );
  useEffect(() => {
    view.current = create();
    return () => view.current?.destroy();
  }, []);
  useEffect(() => {
    const editor = view.current;
    editor?.dispatch(setDiagnostics(editor.state, diagnosticsOf(editor.state.doc, problem)));
  }, [problem]);
  return (
    <Stack gap={4}>
      <Text size="sm" fw={550}>
        {label}
      </Text>
      <div className="code" ref={host} />
      <Text id={messageId} size="sm" c="var(--mantine-color-error)" role="status">
        {problem && [placeOf(problem), problem.message].filter(Boolean).join(': ')}
      </Text>
    </Stack>
  );
}

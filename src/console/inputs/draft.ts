import { useState } from 'react';

export interface Draft<Value> {
  readonly value: Value;
  change(changes: Partial<Value> | ((present: Value) => Partial<Value>)): void;
}

/** What a form holds until it is sent. */
export function useDraft<Value extends object>(initial: Value): Draft<Value> {
  const [value, setValue] = useState(initial);
  return {
    value,
    change: (changes) =>
      setValue((present) => ({ ...present, ...(typeof changes === 'function' ? changes(present) : changes) })),
  };
}

type TextKey<Value> = { [Key in keyof Value]: Value[Key] extends string ? Key : never }[keyof Value];
type FlagKey<Value> = { [Key in keyof Value]: Value[Key] extends boolean ? Key : never }[keyof Value];

/** The properties that tie an input to one of a draft's texts. */
export function textOf<Value>(
  draft: Draft<Value>,
  key: TextKey<Value>,
): { value: string; onChange(event: { target: { value: string } }): void } {
  return {
    value: draft.value[key] as string,
    onChange: ({ target }) => draft.change({ [key]: target.value } as Partial<Value>),
  };
}

export function flagOf<Value>(
  draft: Draft<Value>,
  key: FlagKey<Value>,
): { checked: boolean; onChange(event: { target: { checked: boolean } }): void } {
  return {
    checked: draft.value[key] as boolean,
    onChange: ({ target }) => draft.change({ [key]: target.checked } as Partial<Value>),
  };
}

export function wordsOf(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

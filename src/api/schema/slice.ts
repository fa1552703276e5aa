import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import { InputError } from '../../rdf/input-error.js';
import type { builder } from './builder.js';

type Types = typeof builder.$inferSchemaTypes;

interface Range {
  readonly offset?: number | null;
  readonly limit?: number | null;
}

/** For a long list that is worked out whole, and that a page of a table shows a part of. */
export function sliceArguments(arg: ArgBuilder<Types>): Record<keyof Range, ArgumentRef<Types, Range['limit']>> {
  return {
    offset: arg.int({ description: 'How many to skip. Default: 0.' }),
    limit: arg.int({ description: 'The most to give. Default: all.' }),
  };
}

export function slice<Item>(items: readonly Item[], { offset, limit }: Range): readonly Item[] {
  const [start, length] = [offset ?? 0, limit ?? items.length];
  if (start < 0 || length < 0) throw new InputError('INVALID_VALUE', 'An offset or a limit cannot be negative.');
  return items.slice(start, start + length);
}

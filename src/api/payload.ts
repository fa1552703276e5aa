import type { ObjectRef } from '@pothos/core';
import type { Payload } from '../service/user-errors.js';
import { builder } from './builder.js';
import type { EntityRef } from './entity.js';
import { UserErrorType } from './types/user-error.js';

/** The result type of a mutation: what it made or changed under `field`, or the mistakes in its input. */
export function payloadType<Item>(
  mutation: string,
  field: string,
  type: EntityRef<Item> | ObjectRef<typeof builder.$inferSchemaTypes, Item>,
): ObjectRef<typeof builder.$inferSchemaTypes, Payload<Item>> {
  return builder.objectRef<Payload<Item>>(`${mutation[0].toUpperCase()}${mutation.slice(1)}Payload`).implement({
    description: `The result of \`${mutation}\`.`,
    fields: (t) => ({
      [field]: t.field({
        type: type as EntityRef<unknown>,
        nullable: true,
        description: 'As it stands after the mutation. Null if there are `userErrors`.',
        resolve: ({ value }) => value,
      }),
      userErrors: t.field({
        type: [UserErrorType],
        description: 'Every mistake found in the input. Empty on success.',
        resolve: ({ userErrors }) => userErrors,
      }),
    }),
  });
}

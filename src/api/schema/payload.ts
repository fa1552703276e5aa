import type { ObjectRef } from '@pothos/core';
import { encodeGlobalID } from '@pothos/plugin-relay';
import type { Payload } from '../../service/user-errors.js';
import { UserErrorType } from '../types/user-error.js';
import { builder } from './builder.js';
import type { EntityRef } from './entity.js';

type PayloadRef<Value> = ObjectRef<typeof builder.$inferSchemaTypes, Payload<Value>>;

function bareType<Value>(mutation: string): PayloadRef<Value> {
  return builder.objectRef<Payload<Value>>(`${mutation[0].toUpperCase()}${mutation.slice(1)}Payload`).implement({
    description: `The result of \`${mutation}\`.`,
    fields: (t) => ({
      userErrors: t.field({
        type: [UserErrorType],
        description: 'Every mistake found in the input. Empty on success.',
        resolve: ({ userErrors }) => userErrors,
      }),
    }),
  });
}

/** The result type of a mutation: what it made or changed under `field`, or the mistakes in its input. */
export function payloadType<Item>(
  mutation: string,
  field: string,
  type: EntityRef<Item> | ObjectRef<typeof builder.$inferSchemaTypes, Item>,
): PayloadRef<Item> {
  const payload = bareType<Item>(mutation);
  builder.objectField(payload, field, (t) =>
    t.field({
      type: type as EntityRef<unknown>,
      nullable: true,
      description: 'As it stands after the mutation. Null if there are `userErrors`.',
      resolve: ({ value }) => value,
    }),
  );
  return payload;
}

/** The result type of a mutation that deletes a node of the given type. */
export function deletionPayloadType(mutation: string, type: { readonly name: string }): PayloadRef<string> {
  const payload = bareType<string>(mutation);
  builder.objectField(payload, 'deletedId', (t) =>
    t.id({
      nullable: true,
      description: `The id that the \`${type.name}\` had. Null if there are \`userErrors\`.`,
      resolve: ({ value }) => value && encodeGlobalID(type.name, value),
    }),
  );
  return payload;
}

import type { ObjectRef } from '@pothos/core';
import { encodeGlobalID } from '@pothos/plugin-relay';
import { MAX_PAGE_SIZE, type Page, type PageRequest, type StoredRecord } from '../service/database/records.js';
import type { Service } from '../service/service.js';
import { builder } from './builder.js';
import { localId } from './ids.js';

const DEFAULT_PAGE_SIZE = 50;

/** A resolver of this type returns a record, or an id for the request's loader to fetch. */
export type EntityRef<Item> = ObjectRef<typeof builder.$inferSchemaTypes, Item | string, Item>;

interface Entity<Item> {
  readonly description: string;
  readonly byIds: (service: Service, teamId: string, ids: readonly string[]) => Promise<(Item | null)[]>;
  /** The root field that lists the records. */
  readonly listField: string;
  readonly list: (service: Service, teamId: string, page: PageRequest) => Promise<Page<Item>>;
}

const entityTypes: { readonly name: string }[] = [];

/** Declares a stored thing: a Relay node with a loader, `createdAt`, and a root connection. */
export function entity<Item extends StoredRecord>(name: string, options: Entity<Item>): EntityRef<Item> {
  const { description, byIds, listField, list } = options;
  const type = builder.loadableNode(name, {
    description,
    id: { resolve: ({ id }: StoredRecord) => id },
    load: (ids: string[], { service, teamId }) => byIds(service, teamId, ids) as Promise<StoredRecord[]>,
    fields: (t) => ({ createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }) }),
  });
  entityTypes.push(type);

  const connection = builder.connectionObject(
    { type, name: `${name}Connection`, description: `A page of \`Query.${listField}\`.` },
    { name: `${name}Edge`, description: `An item of \`Query.${listField}\`, with its place in the list.` },
  );
  builder.queryField(listField, (t) =>
    t.field({
      type: connection,
      description: `Every \`${name}\`, newest first, a page at a time.`,
      args: {
        first: t.arg.int({
          defaultValue: DEFAULT_PAGE_SIZE,
          description: `The page's size, at most ${MAX_PAGE_SIZE}.`,
        }),
        after: t.arg.string({ description: 'The `endCursor` of the page before.' }),
      },
      resolve: async (_root, { first, after }, { service, teamId }) => {
        const page = { first: first ?? DEFAULT_PAGE_SIZE, after: after == null ? null : localId(type, after) };
        const { items, hasNextPage } = await list(service, teamId, page);
        const edges = items.map((node) => ({ node, cursor: encodeGlobalID(name, node.id) }));
        const [startCursor, endCursor] = [edges.at(0)?.cursor, edges.at(-1)?.cursor];
        return { edges, pageInfo: { hasNextPage, hasPreviousPage: after != null, startCursor, endCursor } };
      },
    }),
  );
  return type as unknown as EntityRef<Item>;
}

builder.queryField('node', (t) =>
  t.node({
    description: 'Anything by its id. Null if there is no such thing.',
    args: { id: t.arg.id({ required: true, description: 'The `id` of a node of any type.' }) },
    id: (_root, { id }) => (entityTypes.some((type) => localId(type, id)) ? id : null),
  }),
);

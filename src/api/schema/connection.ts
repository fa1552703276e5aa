import type { ArgBuilder, InputFieldMap, ObjectRef } from '@pothos/core';
import { encodeGlobalID } from '@pothos/plugin-relay';
import {
  MAX_PAGE_SIZE,
  type Page,
  type PageRequest,
  type Records,
  type StoredRecord,
} from '../../service/database/records.js';
import type { Context } from '../context.js';
import { builder } from './builder.js';
import { localId } from './ids.js';

const DEFAULT_PAGE_SIZE = 50;

type Types = typeof builder.$inferSchemaTypes;
type Named = { readonly name: string };

/** The arguments that narrow a list. They have the names of its records' filters. */
export type FilterArguments = (arg: ArgBuilder<Types>) => InputFieldMap;

interface ListArguments {
  readonly first?: number | null;
  readonly after?: string | null;
}

interface Connection {
  readonly edges: readonly { readonly node: StoredRecord; readonly cursor: string }[];
  readonly pageInfo: object;
  count(): Promise<number>;
}

interface Listing {
  readonly type: ObjectRef<Types, Connection>;
  readonly args: FilterArguments;
}

/** By the name of the items' type. */
const listings = new Map<string, Listing>();

export const nameFilters: FilterArguments = (arg) => ({
  name: arg.string({ description: 'Only those with exactly this name.' }),
  nameContains: arg.string({ description: 'Only those with this text in their name, in upper or lower case.' }),
});

/** Declares the Relay connection and the arguments that every list of a type has. */
export function declareConnection(item: Named, filters?: FilterArguments): void {
  const { name } = item;
  const type = builder.connectionObject(
    {
      type: item as ObjectRef<Types, StoredRecord>,
      name: `${name}Connection`,
      description: `A page of a list of \`${name}\`.`,
    },
    { name: `${name}Edge`, description: `One \`${name}\`, with its place in a list.` },
  ) as unknown as Listing['type'];
  builder.objectField(type, 'totalCount', (t) =>
    t.int({ description: 'The items that pass the filters, on all pages together.', resolve: (page) => page.count() }),
  );
  const args: FilterArguments = (arg) => ({
    first: arg.int({ defaultValue: DEFAULT_PAGE_SIZE, description: `The page's size, at most ${MAX_PAGE_SIZE}.` }),
    after: arg.string({ description: 'The `endCursor` of the page before.' }),
    ...filters?.(arg),
  });
  listings.set(name, { type, args });
}

function listingOf({ name }: Named): Listing {
  const listing = listings.get(name);
  if (!listing) throw new Error(`${name} has no connection.`);
  return listing;
}

function requestOf(item: Named, { first, after, ...filter }: ListArguments): PageRequest {
  return { first: first ?? DEFAULT_PAGE_SIZE, after: after == null ? null : localId(item, after), filter };
}

function connectionOf(
  item: Named,
  { items, hasNextPage, count }: Page<StoredRecord>,
  { after }: PageRequest,
): Connection {
  const edges = items.map((node) => ({ node, cursor: encodeGlobalID(item.name, node.id) }));
  const [startCursor, endCursor] = [edges.at(0)?.cursor, edges.at(-1)?.cursor];
  return { edges, pageInfo: { hasNextPage, hasPreviousPage: after != null, startCursor, endCursor }, count };
}

/** Declares the root field that lists all of a team's records of a type. */
export function listField(
  field: string,
  item: Named,
  page: (context: Context, request: PageRequest) => Promise<Page<StoredRecord>>,
): void {
  const { type, args } = listingOf(item);
  builder.queryField(field, (t) =>
    t.field({
      type,
      description: `Every \`${item.name}\`, newest first, a page at a time.`,
      args: args(t.arg),
      resolve: async (_root, given, context) => {
        const request = requestOf(item, given);
        return connectionOf(item, await page(context, request), request);
      },
    }),
  );
}

interface NestedList<Item extends StoredRecord> {
  readonly field: string;
  readonly type: Named;
  readonly records: Records<Item>;
  /** The filter of the records that takes the owner's id. */
  readonly by: string;
  /** A noun phrase. */
  readonly description: string;
}

/** Declares a list within a node. All nodes at one place of an operation get their pages from one statement. */
export function nestedListField<Item extends StoredRecord>(owner: Named, list: NestedList<Item>): void {
  const { field, type: item, records, by, description } = list;
  const { type, args } = listingOf(item);
  builder.objectField(owner as ObjectRef<Types, StoredRecord>, field, (t) =>
    t.loadable({
      type,
      description: `${description}, newest first, a page at a time.`,
      args: args(t.arg),
      byPath: true,
      load: async (ids: string[], { service, teamId }, given) => {
        const request = requestOf(item, given);
        const pages = await records.pages(service.pool, teamId, request, { by, ids });
        return pages.map((page) => connectionOf(item, page, request));
      },
      resolve: ({ id }) => id,
    }),
  );
}

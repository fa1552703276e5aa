import type { ObjectRef } from '@pothos/core';
import type DataLoader from 'dataloader';
import type { Page, PageRequest, Records, StoredRecord } from '../../service/database/records.js';
import type { Context } from '../context.js';
import { builder } from './builder.js';
import { declareConnection, type FilterArguments, listField } from './connection.js';
import { localId } from './ids.js';

/** A resolver of this type returns a record, or an id for the request's loader to fetch. */
export type EntityRef<Item> = ObjectRef<typeof builder.$inferSchemaTypes, Item | string, Item>;

/** How a type's records are read for a caller. */
interface Reads<Item> {
  byIds(context: Context, ids: readonly string[]): Promise<(Item | null)[]>;
  page(context: Context, request: PageRequest): Promise<Page<Item>>;
}

interface Entity<Item extends StoredRecord> {
  readonly description: string;
  readonly reads: Reads<Item>;
  /** The root field that lists the records. */
  readonly listField: string;
  readonly filters?: FilterArguments;
}

export function withinTeam<Item extends StoredRecord>(records: Records<Item>): Reads<Item> {
  return {
    byIds: ({ service, teamId }, ids) => records.byIds(service.pool, teamId, ids),
    page: ({ service, teamId }, request) => records.page(service.pool, teamId, request),
  };
}

const entityTypes: { readonly name: string }[] = [];

/** Declares a stored thing: a Relay node with a loader, `createdAt`, and a root connection. */
export function entity<Item extends StoredRecord>(name: string, options: Entity<Item>): EntityRef<Item> {
  const { description, reads, filters } = options;
  const type = builder.loadableNode(name, {
    description,
    id: { resolve: ({ id }: StoredRecord) => id },
    load: (ids: string[], context) => reads.byIds(context, ids) as Promise<StoredRecord[]>,
    fields: (t) => ({ createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }) }),
  }) as unknown as EntityRef<Item>;
  entityTypes.push(type);
  declareConnection(type, filters);
  listField(options.listField, type, reads.page);
  return type;
}

/** Declares the root field that finds a record by its name. */
export function lookUpField<Item extends StoredRecord>(
  field: string,
  type: EntityRef<Item>,
  records: Records<Item>,
): void {
  builder.queryField(field, (t) =>
    t.field({
      type: type as EntityRef<unknown>,
      nullable: true,
      description: `The newest \`${type.name}\` with this name. Null if there is none.`,
      args: { name: t.arg.string({ required: true, description: 'The whole name. Case matters.' }) },
      resolve: (_root, { name }, { service, teamId }) => records.byName(service.pool, teamId, name),
    }),
  );
}

/** Through the request's loader, so that the items of a list share one statement. */
export function loadRecord<Item>(type: EntityRef<Item>, id: string, context: Context): Promise<Item | null> {
  const loadable = type as unknown as { getDataloader(context: Context): DataLoader<string, Item | null> };
  return loadable.getDataloader(context).load(id);
}

/** A field's `load`: the records of all its parents, in one statement. */
export function loadFrom<Item extends StoredRecord>(
  records: Records<Item>,
): (ids: string[], context: Context) => Promise<Item[]> {
  return (ids, { service, teamId }) => records.byIds(service.pool, teamId, ids) as Promise<Item[]>;
}

builder.queryField('node', (t) =>
  t.node({
    description: 'Anything by its id. Null if there is no such thing.',
    args: { id: t.arg.id({ required: true, description: 'The `id` of a node of any type.' }) },
    id: (_root, { id }) => (entityTypes.some((type) => localId(type, id)) ? id : null),
  }),
);

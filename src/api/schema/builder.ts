import SchemaBuilder from '@pothos/core';
import DataloaderPlugin from '@pothos/plugin-dataloader';
import RelayPlugin from '@pothos/plugin-relay';
import type { Term } from '../../rdf/term.js';
import type { Context } from '../context.js';

export interface SchemaTypes {
  Context: Context;
  DefaultFieldNullability: false;
  DefaultEdgesNullability: false;
  DefaultNodeNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    BigInt: { Input: bigint; Output: bigint | number | string };
    DateTime: { Input: never; Output: Date };
    Term: { Input: string; Output: Term };
  };
}

export const builder = new SchemaBuilder<SchemaTypes>({
  plugins: [RelayPlugin, DataloaderPlugin],
  defaultFieldNullability: false,
  relay: {
    nodeTypeOptions: { description: 'Something that `Query.node` can fetch by its id.' },
    idFieldOptions: { description: 'Opaque, and unique among all types.' },
    nodeQueryOptions: false,
    nodesQueryOptions: false,
    edgesFieldOptions: { nullable: false, description: 'The items of this page, each with its cursor.' },
    nodeFieldOptions: { nullable: false, description: 'The item.' },
    cursorFieldOptions: { description: 'Give it as `after` for the items that follow this one.' },
    pageInfoFieldOptions: { description: 'Where this page lies in the list.' },
    pageInfoTypeOptions: { description: 'Where a page lies in its list.' },
    hasNextPageFieldOptions: { description: 'Whether more items follow this page.' },
    hasPreviousPageFieldOptions: { description: 'Whether the page was asked for with `after`.' },
    startCursorFieldOptions: { description: "The first item's cursor. Null on an empty page." },
    endCursorFieldOptions: { description: 'Give it as `after` for the next page. Null on an empty page.' },
    nodesOnConnection: { description: 'The items of this page, without their cursors.' },
  },
});

builder.queryType({ description: 'Reads. A mistake in an argument is an error with a code in its `extensions`.' });
builder.mutationType({
  description: 'Changes. A mistake in the input comes back in `userErrors`, and nothing changes.',
});
builder.subscriptionType({ description: 'Over server-sent events or graphql-ws. Each sends the present state first.' });

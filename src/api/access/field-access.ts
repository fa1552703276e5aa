import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import type { Context } from '../context.js';
import { type Rank, requireRank } from './caller.js';

/** The `extensions` of a root field that needs another rank than its type's. */
export function needs(rank: Rank): { readonly rank: Rank } {
  return { rank };
}

/** A mutation that declares nothing needs a writer, so a new one is never open to readers by oversight. */
export function guardRootFields(schema: GraphQLSchema): GraphQLSchema {
  const roots = [
    [schema.getQueryType(), 'READER'],
    [schema.getMutationType(), 'WRITER'],
  ] as const;
  for (const [type, usualRank] of roots) {
    for (const field of Object.values(type?.getFields() ?? {})) {
      const { name, extensions, resolve = defaultFieldResolver } = field;
      field.resolve = (root, args, context: Context, info): unknown => {
        requireRank(context.caller, (extensions.rank as Rank | undefined) ?? usualRank, name);
        return resolve(root, args, context, info);
      };
    }
  }
  return schema;
}

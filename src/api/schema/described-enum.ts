import { builder } from './builder.js';

type EnumType<Value> = PothosSchemaTypes.EnumRef<typeof builder.$inferSchemaTypes, Value>;

/** An enum of the given values. A value that is added to the list without a description does not compile. */
export function describedEnum<Value extends string>(
  name: string,
  description: string,
  values: readonly Value[],
  descriptions: Readonly<Record<NoInfer<Value>, string>>,
): EnumType<Value> {
  const configs = Object.fromEntries(values.map((value) => [value, { description: descriptions[value] }]));
  return builder.enumType(name, { description, values: configs }) as unknown as EnumType<Value>;
}

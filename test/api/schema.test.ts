import { isEnumType, isIntrospectionType, validateSchema } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/api/schema/schema.js';

function* parts() {
  for (const type of Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type))) {
    yield [type.name, type];
    for (const member of isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {})) {
      yield [`${type.name}.${member.name}`, member];
      for (const argument of member.args ?? []) yield [`${type.name}.${member.name}(${argument.name})`, argument];
    }
  }
}

test('the schema is valid, and every type, field, argument and value has a description', () => {
  expect(validateSchema(schema)).toEqual([]);
  expect([...parts()].filter(([, { description }]) => !description).map(([name]) => name)).toEqual([]);
});

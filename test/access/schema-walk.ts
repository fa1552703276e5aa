import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isRequiredArgument,
  isRequiredInputField,
} from 'graphql';
import { schema } from '../../src/api/schema/schema.js';

export const ROOT_FIELDS = ['query', 'subscription', 'mutation'].flatMap((kind) =>
  Object.values(schema.getRootType(kind).getFields()).map((field) => ({ kind, field, name: field.name })),
);

export const NODE_TYPES = schema.getPossibleTypes(schema.getType('Node')).map(({ name }) => name);

/** Every field that needs no argument, down to a depth. Aliases keep the types of an interface apart. */
function selectionOf(type, depth, prefix = '') {
  if (isLeafType(type)) return '';
  if (isInterfaceType(type)) {
    const cases = schema.getPossibleTypes(type).map((one) => `... on ${one} ${selectionOf(one, 1, one.name)}`);
    return `{ id ${cases.join(' ')} }`;
  }
  const fields = Object.values(type.getFields())
    .filter((field) => !field.args.some(isRequiredArgument) && (depth > 0 || isLeafType(getNamedType(field.type))))
    .map(({ name, type }) => `${prefix}${name}: ${name} ${selectionOf(getNamedType(type), depth - 1)}`);
  return `{ __typename ${fields.join(' ')} }`;
}

/** An operation that takes each argument of a root field as a variable. */
export function operationOf({ kind, field: { name, args, type } }) {
  const declared = args.map((arg) => `$${arg.name}: ${isRequiredArgument(arg) ? arg.type : getNullableType(arg.type)}`);
  const passed = args.map(({ name }) => `${name}: $${name}`);
  const listed = (items) => (items.length > 0 ? `(${items.join(', ')})` : '');
  return `${kind} ${listed(declared)} { ${name}${listed(passed)} ${selectionOf(getNamedType(type), 2)} }`;
}

/** The arguments of a root field. Those of a mutation are the fields of its input. */
export function parametersOf({ kind, field }) {
  const parameters = kind === 'mutation' ? Object.values(getNamedType(field.args[0].type).getFields()) : field.args;
  return parameters.map((parameter) => ({
    name: parameter.name,
    isRequired: isRequiredInputField(parameter),
    isId: holdsId(getNamedType(parameter.type)),
  }));
}

function holdsId(type) {
  if (!isInputObjectType(type)) return type.name === 'ID';
  return Object.values(type.getFields()).some((field) => holdsId(getNamedType(field.type)));
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, getNamedType, isLeafType, isRequiredArgument } from 'graphql';
import { inject } from 'vitest';

export const RELEASED_SCHEMA = buildSchema(readFileSync(join(inject('releasedRoot'), 'schema/schema.graphql'), 'utf8'));

const LISTS = ['teams', 'tokens', 'sources', 'schemas', 'workloads', 'searches', 'recommendations', 'viewSets'];

/** Written anew for each request, so a later version may word them differently. They must still be there. */
const PRINTED = ['sql', 'sqlScript', 'text', 'advice', 'definition'];

/** Every field that needs no argument. Another record shows as its id, since its own list has the rest. */
function selectionOf(type, above = []) {
  const fields = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
  const selections = fields.map(({ name, type: fieldType, args }) => {
    const inner = getNamedType(fieldType);
    if (isLeafType(inner)) return type.name === 'View' && name === 'sparql' ? 'definition: sparql' : name;
    if (above.includes(inner) || ['edges', 'pageInfo'].includes(name)) return '';
    const page = args.some((argument) => argument.name === 'first') ? '(first: 20)' : '';
    return `${name}${page} { ${'id' in inner.getFields() ? 'id' : selectionOf(inner, [...above, type])} }`;
  });
  return selections.join(' ');
}

/** All that the released API shows of a team's records. */
export async function readCatalogue(api) {
  const catalogue = {};
  for (const list of LISTS) {
    const connection = getNamedType(RELEASED_SCHEMA.getQueryType().getFields()[list].type);
    const selection = selectionOf(getNamedType(connection.getFields().nodes.type));
    catalogue[list] = (await api.query(`{ ${list}(first: 10) { nodes { ${selection} } } }`))[list].nodes;
  }
  return JSON.parse(JSON.stringify(catalogue), (key, value) => (PRINTED.includes(key) ? Boolean(value) : value));
}

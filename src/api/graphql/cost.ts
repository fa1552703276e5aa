import {
  type ExecutionArgs,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  getNamedType,
  getNullableType,
  getOperationAST,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from 'graphql';
import { MAX_PAGE_SIZE } from '../../service/database/records.js';
import { type Limits, limitExceeded } from '../../service/limits.js';
import { fragmentsOf } from './shape.js';

/** What a list that is no page is taken to hold. */
const USUAL_LIST_LENGTH = 10;

/** The result repeats an alias in each item of a list. So many of its characters cost 1. */
const ALIAS_CHARACTERS = 32;

const MUTATION_COST = 1_000;

/** Fields that compute, are large, or may write a file. Any other costs 1. */
export const FIELD_COSTS: Readonly<Record<string, number>> = {
  'Mutation.compareViews': 50_000,
  'Mutation.explainRecommendation': 50_000,
  'Query.checkSparql': 10_000,
  'Query.reformulate': 10_000,
  'ViewSet.answer': 5_000,
  'Answer.rows': 5_000,
  'Recommendation.sqlScript': 1_000,
  'ViewSet.measuredViews': 500,
  'ViewSet.snapshotBytes': 500,
};

function definitionOf(parent: GraphQLNamedType, name: string): GraphQLField<unknown, unknown> | undefined {
  const own = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
  return own ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
}

/** About how many values the result could hold, with costly fields counted as many. The document must be valid. */
export function costOf({ schema, document, operationName, variableValues }: ExecutionArgs): number {
  const operation = getOperationAST(document, operationName);
  const root = operation && schema.getRootType(operation.operation);
  if (!root) return 0;
  const fragments = fragmentsOf(document);
  const defaults = (operation.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  const variables = { ...Object.fromEntries(defaults), ...variableValues };

  function pageSizeOf(field: GraphQLField<unknown, unknown>, node: FieldNode): number | undefined {
    const first = field.args.find(({ name }) => name === 'first');
    if (!first) return undefined;
    const given = node.arguments?.filter(({ name }) => name.value === 'first' || name.value === 'last') ?? [];
    const sizes = given.map(({ value }) => valueFromASTUntyped(value, variables)).filter((size) => size != null);
    const size = Math.max(
      ...(sizes.length > 0 ? sizes : [first.defaultValue]).map((size) =>
        typeof size === 'number' ? size : MAX_PAGE_SIZE,
      ),
    );
    return size >= 0 && size <= MAX_PAGE_SIZE ? size : MAX_PAGE_SIZE;
  }

  function fieldCost(node: FieldNode, parent: GraphQLNamedType, pageSize: number | undefined): number {
    const field = definitionOf(parent, node.name.value);
    const aliasCost = Math.floor((node.alias?.value.length ?? 0) / ALIAS_CHARACTERS);
    if (!field) return 1 + aliasCost;
    const usual = parent === schema.getMutationType() ? MUTATION_COST : 1;
    const own = aliasCost + (FIELD_COSTS[`${parent.name}.${field.name}`] ?? usual);
    if (!node.selectionSet) return own;
    const ownPageSize = pageSizeOf(field, node);
    const type = getNamedType(field.type);
    if (!isListType(getNullableType(field.type))) return own + setCost(node.selectionSet, type, ownPageSize);
    return own + (ownPageSize ?? pageSize ?? USUAL_LIST_LENGTH) * setCost(node.selectionSet, type);
  }

  /** `pageSize` is given within a connection, for its `nodes` and `edges`. */
  function setCost({ selections }: SelectionSetNode, parent: GraphQLNamedType, pageSize?: number): number {
    return selections.reduce((sum, node) => {
      if (node.kind === Kind.FIELD) return sum + fieldCost(node, parent, pageSize);
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const type = fragment?.typeCondition && schema.getType(fragment.typeCondition.name.value);
      return fragment ? sum + setCost(fragment.selectionSet, type ?? parent, pageSize) : sum;
    }, 0);
  }

  return setCost(operation.selectionSet, root);
}

export function checkCost(args: ExecutionArgs, limits: Limits): void {
  const cost = costOf(args);
  if (cost > limits.graphqlCost) throw limitExceeded(limits, 'graphqlCost', `The operation costs ${cost}`);
}

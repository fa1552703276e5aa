import { isBlank } from '../../rdf/term.js';
import type { Aggregation, Algebra, Operation } from './algebra.js';
import { intersectionOf, type Scopes, unionOf, type Variables } from './scopes.js';
import { expressionsOf, isVolatile } from './traversal.js';

/** What the rest of a query needs of an operation. */
export interface Demand {
  /** The operation gives those of them that it binds, and no others. */
  readonly variables: Variables;
  /** False where duplicates cannot show. The operation then gives each row once. */
  readonly weighted: boolean;
}

/** All that EXISTS asks. */
export const ANY_ROW: Demand = { variables: new Set(), weighted: false };

export function demandOfAnswer({
  form,
  variables,
  template,
}: Pick<Algebra, 'form' | 'variables' | 'template'>): Demand {
  return { variables: new Set(variables), weighted: form === 'SELECT' || template.flat().some(isBlank) };
}

function countsDuplicates({ aggregate: { name, distinct } }: Aggregation): boolean {
  return !distinct && name !== 'min' && name !== 'max' && name !== 'sample';
}

/**
 * What the operation needs of each of its inputs, in the order of `inputsOf`.
 * The parser narrows the patterns by these rules and the engine compiles by them, so the two agree.
 */
export function demandsOnInputs(operation: Operation, demand: Demand, scopes: Scopes): Demand[] {
  const used = scopes.usedBy(operation);
  const volatile = expressionsOf(operation).some(isVolatile);
  const weighted = demand.weighted || volatile;
  switch (operation.type) {
    case 'pattern':
    case 'values':
      return [];
    case 'closure':
      return [[operation.from, operation.to], [operation.from]].map((variables) => ({
        variables: new Set(variables),
        weighted: false,
      }));
    case 'graph':
      return [
        { variables: new Set([operation.name]), weighted: false },
        { variables: unionOf(demand.variables, [operation.name]), weighted },
      ];
    case 'join':
    case 'leftJoin':
    case 'minus': {
      const shared = intersectionOf(scopes.possible(operation.left), scopes.possible(operation.right));
      const both = { variables: unionOf(demand.variables, shared, used), weighted };
      return [both, operation.type === 'minus' ? { variables: shared, weighted: false } : both];
    }
    case 'union':
      return operation.inputs.map(() => demand);
    case 'filter':
    case 'extend':
    case 'orderBy':
      return [{ variables: unionOf(demand.variables, used), weighted }];
    case 'group': {
      const { keys, aggregations } = operation;
      const variables = unionOf(keys, used, ...aggregations.map(({ distinctOn }) => distinctOn));
      return [{ variables, weighted: volatile || aggregations.some(countsDuplicates) }];
    }
    case 'project':
      return [{ variables: intersectionOf(operation.variables, demand.variables), weighted }];
    case 'distinct':
      // Where duplicates show, a set's rows are told apart by all of its variables, also those that are then dropped.
      return [weighted ? { variables: scopes.possible(operation), weighted: false } : demand];
    case 'slice':
      return [{ variables: scopes.possible(operation), weighted: true }];
  }
}

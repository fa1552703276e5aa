import type { Variable } from '../../query/conjunctive.js';
import type { AtomUnion, FactoredQuery } from '../../reformulation/factored.js';

/** The natural join of the inputs, projected on the variables. */
interface Join {
  readonly variables: readonly Variable[];
  readonly inputs: readonly JoinTree[];
}

export type JoinTree = AtomUnion | Join;

/**
 * Projecting a variable away forces a join to run early, before other atoms can thin it out. Where that join can grow,
 * this many hidden variables are left to the database, which knows the sizes. With more, the matches could multiply.
 */
const MAX_HIDDEN_IN_ONE_JOIN = 2;

function variablesIn(trees: readonly JoinTree[]): Variable[] {
  return [...new Set(trees.flatMap(({ variables }) => variables))];
}

/** The trees that must be joined before the variable can go, and those that only filter that join. */
function bucketOf(variable: Variable, trees: readonly JoinTree[]): { inputs: JoinTree[]; width: number } {
  const reached = variablesIn(trees.filter(({ variables }) => variables.includes(variable)));
  const inputs = trees.filter(({ variables }) => variables.length > 0 && variables.every((v) => reached.includes(v)));
  return { inputs, width: reached.length };
}

/** Variable elimination: hidden variables go as early as they can, so that a star's arms add up and do not multiply. */
export function joinTree({ head, unions }: FactoredQuery): JoinTree {
  let trees: readonly JoinTree[] = unions;
  for (;;) {
    const hidden = variablesIn(trees).filter((variable) => !head.includes(variable));
    const buckets = hidden.map((variable) => bucketOf(variable, trees)).sort((a, b) => a.width - b.width);
    const bounded = buckets.find(({ inputs, width }) => inputs.some(({ variables }) => variables.length === width));
    const bucket = bounded ?? (hidden.length > MAX_HIDDEN_IN_ONE_JOIN ? buckets[0] : undefined);
    if (!bucket) return trees.length === 1 ? trees[0] : { variables: [...new Set(head)], inputs: trees };
    const others = trees.filter((tree) => !bucket.inputs.includes(tree));
    const needed = [...head, ...variablesIn(others)];
    const variables = variablesIn(bucket.inputs).filter((variable) => needed.includes(variable));
    trees = [...others, { variables, inputs: bucket.inputs }];
  }
}

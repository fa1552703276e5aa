import { useSuspenseQuery } from '@tanstack/react-query';
import { Refusal } from './problems.js';
import { type Operation, request } from './request.js';

interface Freshness<Result> {
  /** It is read once, not whenever a page that shows it opens. */
  readonly isFixed?: boolean;
  /** While this holds, it is read again and again. */
  isChanging?(result: Result): boolean;
}

/** The nearest `Loadable` shows the wait and the failure. */
export function useApi<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  { isFixed, isChanging }: Freshness<Result> = {},
): Result {
  return useSuspenseQuery({
    queryKey: [operation.toString(), variables],
    queryFn: () => request(operation, variables),
    refetchInterval: ({ state }) => (state.data && isChanging?.(state.data) ? 2000 : false),
    staleTime: isFixed ? 'static' : 0,
  }).data;
}

/** What `Query.node` gave. A node of another type than was asked for has no fields. */
export function found<Node extends object>(node: Node | null | undefined, kind: string): Extract<Node, { id: string }> {
  if (node && 'id' in node) return node as Extract<Node, { id: string }>;
  throw new Refusal([{ message: `There is no such ${kind}. It may have been deleted.` }], 404);
}

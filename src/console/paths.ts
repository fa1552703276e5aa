export type Collection = 'searches' | 'view-sets' | 'sources' | 'schemas' | 'workloads';

export function pathOf(collection: Collection, { id }: { readonly id: string }): string {
  return `/${collection}/${encodeURIComponent(id)}`;
}

/** Names go after the question mark, where any text is safe. */
export function withParameters(path: string, parameters: Record<string, string>): string {
  return `${path}?${new URLSearchParams(parameters)}`;
}

export function viewPath(search: { readonly id: string }, name: string): string {
  return withParameters(`${pathOf('searches', search)}/views`, { name });
}

export function queryPath(search: { readonly id: string }, name: string): string {
  return withParameters(`${pathOf('searches', search)}/queries`, { name });
}

import { QueryClient } from '@tanstack/react-query';

/** The service is often on this very machine, so the browser's idea of being offline does not count. */
export const cache = new QueryClient({
  defaultOptions: {
    queries: { retry: false, networkMode: 'always', refetchOnWindowFocus: false },
    mutations: { networkMode: 'always' },
  },
});

/** After a change, no page may open on what was read before it. */
export function forgetOtherPages(): void {
  cache.removeQueries({ type: 'inactive' });
}

export async function reload(): Promise<void> {
  forgetOtherPages();
  await cache.invalidateQueries();
}

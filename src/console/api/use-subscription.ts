import { useDocumentVisibility } from '@mantine/hooks';
import { createClient } from 'graphql-sse';
import { useEffect, useEffectEvent, useState } from 'react';
import { reload } from './cache.js';
import { GRAPHQL_URL, type Operation } from './request.js';
import { askForToken, authorization } from './token.js';

const RETRY_MILLISECONDS = 2000;

/**
 * Follows a subscription until it completes, and tells whether the connection is lost. Null variables pause it.
 * A hidden tab lets go, since a browser allows one host only six connections.
 */
export function useSubscription<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | null,
  onResult: (result: Result) => void,
): boolean {
  const [isLost, setLost] = useState(false);
  const receive = useEffectEvent(onResult);
  const wanted = useDocumentVisibility() === 'visible' && variables ? JSON.stringify(variables) : null;
  useEffect(() => {
    if (wanted === null) return undefined;
    const client = createClient({
      url: GRAPHQL_URL,
      headers: () => authorization(),
      retryAttempts: Number.POSITIVE_INFINITY,
      retry: async () => {
        setLost(true);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      },
      fetchFn: async (url: string, init: RequestInit) => {
        const response = await fetch(url, init);
        if (response.status === 401) askForToken();
        return response;
      },
    });
    client.subscribe<Result>(
      { query: operation.toString(), variables: JSON.parse(wanted) },
      {
        next: ({ data }) => {
          setLost(!data);
          // What was followed may be gone, or the token revoked. Reading the page again shows which.
          if (data) receive(data as Result);
          else reload();
        },
        error: () => setLost(true),
        complete: () => {},
      },
    );
    return () => client.dispose();
  }, [operation, wanted]);
  return isLost && wanted !== null;
}

import { createContext, type ReactNode, use } from 'react';
import type { ViewerQuery } from '../generated/graphql.js';

export const ViewerContext = createContext<ViewerQuery['viewer'] | undefined>(undefined);

export function useCanWrite(): boolean {
  return use(ViewerContext)?.role === 'WRITER';
}

/** A reader is offered nothing that the service would refuse. */
export function ForWriters({ children }: { children: ReactNode }): ReactNode {
  return useCanWrite() && children;
}

import { useQuery } from '@tanstack/react-query';
import { request } from '../../api/request.js';
import { found } from '../../api/use-api.js';
import {
  type MeasuredSetFragment,
  MeasurementsDocument,
  type ShownRecommendationFragment,
  type ShownSearchFragment,
} from '../../generated/graphql.js';

export interface Outcome {
  readonly search: ShownSearchFragment;
  readonly recommendation: ShownRecommendationFragment;
}

/** A view set that has these views in service. The page does not wait for it, since its file may have to be written. */
export function useMeasured({ id }: ShownRecommendationFragment): MeasuredSetFragment | undefined {
  const { data } = useQuery({
    queryKey: ['measurements', id],
    queryFn: async () => found((await request(MeasurementsDocument, { id })).node, 'recommendation').viewSets.nodes,
    staleTime: 10_000,
    refetchInterval: ({ state }) => (state.data?.some(({ status }) => status === 'BUILDING') ? 2000 : false),
  });
  return data?.find(({ recommendation, snapshotBytes }) => recommendation.id === id && snapshotBytes !== null);
}

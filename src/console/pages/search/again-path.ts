import type { ShownSearchFragment } from '../../generated/graphql.js';
import type { Referred } from '../../parts/references.js';
import { withParameters } from '../../paths.js';

/** The form for a new search, with those of this one's inputs that still exist. */
export function againPath(search: ShownSearchFragment): string {
  const inputs: Record<string, Referred | null> = {
    source: search.source,
    schema: search.schema,
    workload: search.workload,
  };
  const kept = Object.entries(inputs).flatMap(([kind, input]) => (input && !input.deletedAt ? [[kind, input.id]] : []));
  return withParameters('/new', Object.fromEntries(kept));
}

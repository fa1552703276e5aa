import { parseQuery } from '../query/parse.js';
import { InputError } from '../rdf/input-error.js';
import { READ_CEILINGS } from '../rdf/read-limits.js';
import { WorkloadNames } from '../rewriting/names.js';
import { Rewriter } from '../rewriting/rewriter.js';
import { provesSaturated } from '../rewriting/saturation.js';
import { type ManifestWorkload, schemaOf } from './format/manifest-workload.js';
import type { LoadedViewSet } from './view-set.js';

export const NO_WORKLOAD =
  'The snapshot lacks its schema and the texts of its queries, because an earlier release wrote it. Build the views again.';

export function workloadOf({ workload }: LoadedViewSet): ManifestWorkload {
  if (!workload) throw new InputError('UNSUPPORTED', NO_WORKLOAD);
  return workload;
}

/** Parses the whole workload. */
export function workloadNames(views: LoadedViewSet): WorkloadNames {
  const own = new Set(views.queryNames);
  const queries = workloadOf(views).queries.filter(({ name }) => own.has(name));
  return new WorkloadNames(
    queries.flatMap(({ name, sparql, baseIri }) => {
      try {
        return { name, query: parseQuery(sparql, baseIri, views.parameters(name), READ_CEILINGS) };
      } catch (error) {
        // An earlier release took a store's magic predicates for plain ones. No request can be such a query now.
        if (error instanceof InputError) return [];
        throw error;
      }
    }),
  );
}

/** For SPARQL texts. It serves the view set through all of its changes. */
export function rewriterFor(viewSet: LoadedViewSet, names?: WorkloadNames): Rewriter {
  const workload = workloadOf(viewSet);
  const schema = schemaOf(workload);
  const { views, queries } = viewSet.manifest;
  const isSaturated = workload.saturated ?? provesSaturated(views, queries, schema);
  const sized = views.map((view, index) => ({ ...view, rows: viewSet.rowCount(index) }));
  return new Rewriter({ views: sized, schema, unapplied: isSaturated ? undefined : schema }, names);
}

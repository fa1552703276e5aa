import { ANY_QUAD, ANY_TRIPLE, type Statistics, shapeKey, shapeOf } from '../../cost/statistics.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import { type Atom, atomText, graphOf } from '../../query/conjunctive.js';
import { RDFS_DOMAIN, RDFS_RANGE, RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warning.js';
import type { DecomposedWorkload } from '../problem/decompose.js';

const SCHEMA_PROPERTIES = new Set([RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF, RDFS_DOMAIN, RDFS_RANGE]);

/** What the counts show about queries that will not return what their author probably expects. */
export function warningsFor(
  workload: readonly WorkloadQuery[],
  decomposed: DecomposedWorkload,
  statistics: Statistics,
): Warning[] {
  const empty = new Set(statistics.atoms.filter(({ rows, exact }) => exact && rows === 0).map(shapeKey));
  const isEmpty = (atom: Atom, nonLiteral: readonly string[] = []): boolean =>
    empty.has(shapeKey(shapeOf(atom, nonLiteral)));
  const asksNamedGraphs = statistics.atoms.some(({ atom }) => graphOf(atom) !== undefined);
  if (isEmpty(ANY_TRIPLE) && (!asksNamedGraphs || isEmpty(ANY_QUAD))) {
    const message = 'The source looks empty, so every view is. Check that its data is loaded, and in the graphs named.';
    return [{ code: 'EMPTY_SOURCE', message }];
  }

  return workload.flatMap(({ name, query }, index): Warning[] => {
    const schemaAtom = query.patterns
      .flatMap(({ atoms, isUnfolded }) => (isUnfolded ? [] : atoms))
      .find((atom) => SCHEMA_PROPERTIES.has(atom[1]));
    if (schemaAtom) {
      const message =
        `Query "${name}" asks for ${schemaAtom[1]}. ` +
        "The schema's own statements are not part of the data unless they are loaded as data too.";
      return [{ code: 'SCHEMA_NOT_DATA', message }];
    }
    return decomposed[index].flatMap(({ terms }, at): Warning[] => {
      // Others of their kind may have the matches.
      if (query.patterns[at].isUnfolded || query.patterns[at].merge) return [];
      const emptyAtoms = terms.map(({ goals }) =>
        goals.flatMap(({ atoms, nonLiteral }) => atoms.filter((atom) => isEmpty(atom, nonLiteral))),
      );
      if (emptyAtoms.some((atoms) => atoms.length === 0)) return [];
      return [{ code: 'EMPTY_ATOM', message: `In query "${name}", nothing matches ${atomText(emptyAtoms[0][0])}.` }];
    });
  });
}

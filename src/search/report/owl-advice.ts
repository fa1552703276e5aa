import { shapeKey, shapeOf } from '../../cost/statistics.js';
import type { StatisticsAdapter } from '../../cost/statistics-adapter.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import { conjunctiveQuery, variablesOf } from '../../query/conjunctive.js';
import { InputError } from '../../rdf/input-error.js';
import { type RdfsSchema, underEntailment } from '../../rdf/schema.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { factorize } from '../../reformulation/factorize.js';
import { unfold } from '../../reformulation/owl/unfold.js';

const MAX_NAMES = 30;

/** What OWL would do to one query, as far as the schema alone tells. */
export interface OwlDifference {
  readonly name: string;
  /** Whether a transitive property or a defined class bears on it. */
  readonly isUnfolded: boolean;
  /** Indexes into `atoms`. */
  readonly atoms: readonly number[];
}

export interface OwlDifferences {
  readonly queries: readonly OwlDifference[];
  /** The atoms that more kinds of triple would match, each under RDFS and under OWL. */
  readonly atoms: readonly (readonly [FactoredQuery, FactoredQuery])[];
}

/** `schema` is read under RDFS. */
export function owlDifferences(workload: readonly WorkloadQuery[], schema: RdfsSchema): OwlDifferences {
  const owl = underEntailment(schema, 'OWL');
  const atoms: [FactoredQuery, FactoredQuery][] = [];
  const numbers = new Map<string, number | undefined>();
  const queries = workload.map(({ name, query }): OwlDifference => {
    const own = query.patterns
      .flatMap((pattern) => pattern.atoms)
      .flatMap((written) => {
        const shape = shapeOf(written, []);
        if (!numbers.has(shapeKey(shape))) {
          const asked = conjunctiveQuery(variablesOf([shape.atom]), [shape.atom]);
          const [before, after] = [schema, owl].map((rules) => factorize(asked, rules, false));
          numbers.set(
            shapeKey(shape),
            JSON.stringify(before) === JSON.stringify(after) ? undefined : atoms.push([before, after]) - 1,
          );
        }
        return numbers.get(shapeKey(shape)) ?? [];
      });
    try {
      return { name, atoms: own, isUnfolded: unfold(query, owl) !== query };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { name, atoms: own, isUnfolded: true };
    }
  });
  return { queries, atoms };
}

function listed(queries: readonly OwlDifference[]): string {
  const names = queries.slice(0, MAX_NAMES).map(({ name }) => JSON.stringify(name));
  return names.join(', ') + (queries.length > MAX_NAMES ? ` and ${queries.length - MAX_NAMES} more` : '');
}

/** Names the queries that the schema's OWL would change. The source says which atoms would really have more matches. */
export async function owlAdvice({ queries, atoms }: OwlDifferences, adapter: StatisticsAdapter): Promise<Warning[]> {
  const counts = atoms.length > 0 ? await adapter.count(atoms.flat()) : [];
  const sure = queries.filter((query) => query.atoms.some((at) => counts[2 * at + 1].rows > counts[2 * at].rows));
  const perhaps = queries.filter((query) => query.isUnfolded && !sure.includes(query));
  if (sure.length + perhaps.length === 0) return [];
  const message = [
    "The schema's OWL is not applied.",
    ...(sure.length > 0 ? [`It would give more matches to triple patterns of ${listed(sure)}.`] : []),
    ...(perhaps.length > 0
      ? [`Its transitive properties or defined classes may add answers to ${listed(perhaps)}.`]
      : []),
    'To apply it, add --entailment owl, or give the schema the entailment OWL and search again.',
  ];
  return [{ code: 'OWL_WOULD_CHANGE', message: message.join(' ') }];
}

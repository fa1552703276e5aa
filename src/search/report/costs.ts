import type { Cost } from '../outcome.js';
import type { Entry } from '../space/entry.js';
import type { State } from '../space/state.js';

/** A part that a term lacks counts as 0. */
export function sumOfCosts(terms: readonly Partial<Cost>[]): Cost {
  const [storage, evaluation, maintenance] = (['storage', 'evaluation', 'maintenance'] as const).map((part) =>
    terms.reduce((sum, term) => sum + (term[part] ?? 0), 0),
  );
  return { total: storage + evaluation + maintenance, storage, evaluation, maintenance };
}

export function costOf(state: State): Cost {
  const sum = (part: (entry: Entry) => number): number =>
    state.entries().reduce((total, entry) => total + part(entry), 0);
  return {
    total: state.cost,
    storage: sum(({ view }) => view.storage),
    evaluation: sum(({ evaluation }) => evaluation),
    maintenance: sum(({ view }) => view.maintenance),
  };
}

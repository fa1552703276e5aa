import type { Cost } from '../outcome.js';

/** A part that a term lacks counts as 0. */
export function sumOfCosts(terms: readonly Partial<Cost>[]): Cost {
  const [storage, evaluation, maintenance] = (['storage', 'evaluation', 'maintenance'] as const).map((part) =>
    terms.reduce((sum, term) => sum + (term[part] ?? 0), 0),
  );
  return { total: storage + evaluation + maintenance, storage, evaluation, maintenance };
}

import { DEFAULT_WEIGHTS } from '../../../dist/cost/weights.js';
import { initialCostOf } from '../harness/searches.js';

/** The paper's -AVF-STV. */
const HEURISTICS = { aggressiveViewFusion: true, stopConditions: ['ALL_VARIABLES'] };
const TWO_ORDERS = 100;

/**
 * Section 6 sets cm so that the initial state's maintenance is within two orders of magnitude of its storage and its
 * evaluation. This is the nearest such value to 0.5 or, where those two lie too far apart, the one midway.
 */
function maintenanceWeight(workload) {
  const { storage, evaluation, maintenance } = initialCostOf(workload);
  const least = Math.max(storage, evaluation) / TWO_ORDERS;
  const most = Math.min(storage, evaluation) * TWO_ORDERS;
  const wanted = least <= most ? Math.min(most, Math.max(least, maintenance)) : Math.sqrt(least * most);
  return (DEFAULT_WEIGHTS.maintenance * wanted) / maintenance;
}

export function withPaperSettings(workload) {
  const cm = maintenanceWeight(workload);
  return { ...workload, cm, settings: { ...HEURISTICS, weights: { ...DEFAULT_WEIGHTS, maintenance: cm } } };
}

/** One workload for each data set and each of the generator's options. */
export async function paperWorkloads({ datasets, options: { seed } }, names, variants) {
  const workloads = [];
  for (const name of names) {
    for (const variant of variants) {
      workloads.push({
        ...withPaperSettings(await datasets.generate(name, { ...variant, seed })),
        atoms: variant.atoms,
      });
    }
  }
  return workloads;
}

/** Each workload under each of the settings, by name. */
export function searchEach({ search }, workloads, settingsByName) {
  return Promise.all(
    workloads.map(async (workload) => {
      const { dataset, type, atoms, cm } = workload;
      const runs = Object.entries(settingsByName).map(async ([name, settings]) => {
        const { trace, ...result } = await search(workload, settings);
        return [name, result];
      });
      return { dataset, type, atoms, cm, runs: Object.fromEntries(await Promise.all(runs)) };
    }),
  );
}

export const underStrategies = (strategies, settings) =>
  Object.fromEntries(strategies.map((strategy) => [strategy, { strategy, ...settings }]));

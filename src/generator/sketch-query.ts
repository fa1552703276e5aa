import { type Atom, type ConjunctiveQuery, conjunctiveQuery, type Slot, variablesOf } from '../query/conjunctive.js';
import { shortener } from '../rdf/prefixes.js';
import { isForward } from './data-graph.js';
import type { Random } from './random.js';
import type { Sketch, Terrain } from './terrain.js';

const LEAST_SELECTED = 2;
const MOST_SELECTED = 4;

/** The sketch with a few of its variables selected. */
export function queryOf({ steps, constants }: Sketch, terrain: Terrain, random: Random): ConjunctiveQuery {
  const nodes = [...new Set(steps.flatMap(({ from, to }) => [from, to]))].filter((node) => !constants.has(node));
  const slotOf = (node: number): Slot => (constants.has(node) ? terrain.termOf(node) : `?v${nodes.indexOf(node)}`);
  const atoms = steps.map(({ from, label, to }): Atom => {
    const [subject, object] = isForward(label) ? [from, to] : [to, from];
    return [slotOf(subject), terrain.propertyOf(label), slotOf(object)];
  });
  const variables = variablesOf(atoms);
  const width = LEAST_SELECTED + random.below(MOST_SELECTED - LEAST_SELECTED + 1);
  const selected = random.shuffled(variables).slice(0, width);
  const head = variables.filter((variable) => selected.includes(variable));
  return conjunctiveQuery(head, atoms);
}

export function sparqlOf({ head, atoms }: ConjunctiveQuery): string {
  const { prefixes, shorten } = shortener(atoms.flat());
  return [
    ...prefixes.map(([name, namespace]) => `PREFIX ${name}: <${namespace}>`),
    `SELECT ${head.join(' ')} WHERE {`,
    ...atoms.map((atom) => `  ${atom.map(shorten).join(' ')} .`),
    '}\n',
  ].join('\n');
}

import { printable } from '../../rdf/escapes.js';
import { isBlank } from '../../rdf/term.js';
import { isVariable } from '../conjunctive.js';
import { type Outline, partsIn } from './outline.js';

const MAX_LISTED = 4;
const MAX_TERM_CHARACTERS = 120;

/** How often a query has each keyword, kind of part, and constant. */
export type Features = ReadonlyMap<string, number>;

export interface DescribedQuery {
  readonly name: string;
  readonly outline: Outline;
  readonly features: Features;
}

export function featuresOf({ root }: Outline): Features {
  const features = new Map<string, number>();
  for (const part of partsIn(root)) {
    const feature = typeof part !== 'string' ? part.words : isBlank(part) ? 'a blank node' : part;
    if (feature && !isVariable(feature)) features.set(feature, (features.get(feature) ?? 0) + 1);
  }
  return features;
}

function isConstant(feature: string): boolean {
  return /^(?:"|<.*>$)/.test(feature);
}

/** Constants say more about what a query is for than its keywords do. */
function weightOf(features: Features, within = features): number {
  let weight = 0;
  for (const [feature, count] of features) {
    weight += Math.min(count, within.get(feature) ?? 0) * (isConstant(feature) ? 3 : 1);
  }
  return weight;
}

function surplus(features: Features, others: Features): string[] {
  return [...features].flatMap(([feature, count]) => (count > (others.get(feature) ?? 0) ? [feature] : []));
}

function listed(features: readonly string[]): string {
  const shown = features
    .slice(0, MAX_LISTED)
    .map((text) => printable(text.length > MAX_TERM_CHARACTERS ? `${text.slice(0, MAX_TERM_CHARACTERS)}…` : text));
  return [...shown, ...(features.length > MAX_LISTED ? ['and more'] : [])].join(', ');
}

function differences(asked: Features, { outline: { parameters }, features }: DescribedQuery): string[] {
  const [extra, missing] = [surplus(asked, features), surplus(features, asked)];
  const mayBeValues = extra.filter(isConstant).length <= parameters.size && !missing.some(isConstant);
  const added = mayBeValues ? extra.filter((feature) => !isConstant(feature)) : extra;
  const sentences = [
    ...(added.length > 0 ? [`This query adds: ${listed(added)}.`] : []),
    ...(missing.length > 0 ? [`This query lacks: ${listed(missing)}.`] : []),
  ];
  if (sentences.length > 0) return sentences;
  const advice = `Each of its parameters (${listed([...parameters])}) takes one constant, the same wherever it stands.`;
  return ['This query has its variables, constants or clauses in other places.', ...(parameters.size ? [advice] : [])];
}

/** Names the query that shares the most with the asked one, and says how the two differ. */
export function describeNearest(asked: Outline, workload: readonly DescribedQuery[]): string {
  const features = featuresOf(asked);
  const weight = weightOf(features);
  let nearest: { query: DescribedQuery; likeness: number } | undefined;
  for (const query of workload) {
    const likeness = weightOf(query.features, features) / (weight + weightOf(query.features));
    if (!nearest || likeness > nearest.likeness) nearest = { query, likeness };
  }
  if (!nearest) return 'The workload is empty.';
  return [`The nearest is ${JSON.stringify(nearest.query.name)}.`, ...differences(features, nearest.query)].join(' ');
}

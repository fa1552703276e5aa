import { type Atom, atomOf, atomText } from '../../query/conjunctive.js';
import type { FoldedQuery } from '../../query/log/family.js';
import { shortener } from '../../rdf/prefixes.js';
import type { BuiltViewSetFragment, RecommendedFragment, RecommendedViewFragment } from '../generated/graphql.js';
import { spelling } from '../options/search.js';
import type { Reasons } from '../steps/explain.js';
import type { FinishedSearch } from '../steps/search.js';
import { printableLines } from './output.js';
import { formatBytes, formatCount, formatNumber, formatSeconds, formatShare } from './quantities.js';
import {
  COST_PARTS,
  changeLines,
  comparisonLines,
  curveLines,
  omissionLines,
  planLines,
  queryCostLines,
  someNames,
} from './reasons.js';
import { tableLines } from './table.js';

export interface JobResult extends Reasons {
  readonly search: FinishedSearch;
  /** Those uploaded, if any were. */
  readonly triples?: number;
  /** Where they were uploaded. */
  readonly dataUrl?: string;
  /** The queries that came from logs. */
  readonly folded?: readonly FoldedQuery[];
  /** Those of the input files. The search's own are in its recommendation. */
  readonly warnings: readonly { readonly message: string }[];
  readonly viewSet?: BuiltViewSetFragment;
}

const INDENT = '  ';

const ENDINGS: Readonly<Record<NonNullable<FinishedSearch['stopReason']>, string>> = {
  COMPLETED: 'ran to its end',
  TIME_LIMIT: 'reached its time limit',
  BOUND_MET: 'met its lower bound',
  MEMORY_LIMIT: 'reached its memory limit',
  CANCELLED: 'was cancelled',
};

function indented(lines: Iterable<string>): string[] {
  return [...lines].flatMap((text) => text.split('\n')).map((line) => line && INDENT + line);
}

function section(title: string, lines: Iterable<string>): string[] {
  const body = indented(lines);
  return body.length > 0 ? ['', title, ...body] : [];
}

function headline({ search: { recommendation }, triples, viewSet }: JobResult): string[] {
  const { views, rewritings, relativeCostReduction } = recommendation;
  const queries = formatCount(rewritings.length, 'query', 'queries');
  const data = triples === undefined ? '' : ` over ${formatCount(triples, 'triple')}`;
  const lines = [
    `Recommendation: ${formatCount(views.length, 'view')} for ${queries}${data}`,
    relativeCostReduction > 0
      ? `The estimated cost is ${formatShare(relativeCostReduction)} below that of one view for each query.`
      : 'The search found nothing cheaper than one view for each query.',
  ];
  if (!viewSet) return lines;
  const [time, size] = [formatSeconds(viewSet.buildSeconds ?? 0), formatBytes(viewSet.snapshotBytes ?? 0)];
  return [...lines, `The views were built in ${time}. Their snapshot takes ${size}, terms included.`];
}

function boundLines({ cost, lowerBound }: RecommendedFragment): string[] {
  if (lowerBound == null || cost.total === 0) return [];
  const gap = formatShare(Math.max(0, 1 - lowerBound / cost.total));
  return [
    `Lower bound: ${formatNumber(lowerBound)}. No combination of the plans considered saves more than a further ${gap}.`,
  ];
}

function budgetLines({ settings: { storageBudgetBytes }, recommendation: { views } }: FinishedSearch): string[] {
  if (storageBudgetBytes == null) return [];
  const bytes = views.reduce((sum, view) => sum + view.estimatedBytes, 0);
  return [`Budget: ${formatBytes(storageBudgetBytes)}, of which the views take an estimated ${formatBytes(bytes)}.`];
}

function searchLines(search: FinishedSearch): string[] {
  const { settings, stopReason, searchSeconds, states } = search;
  const { strategy, reasoning, costModel } = settings;
  const counts = (['distinct', 'created', 'duplicates', 'discarded', 'explored'] as const).map(
    (kind) => `${formatNumber(states[kind])} ${kind}`,
  );
  return [
    `Strategy ${spelling(strategy)}, reasoning ${spelling(reasoning)}, cost model ${spelling(costModel)}.`,
    `It ${stopReason ? ENDINGS[stopReason] : 'ended'} after ${formatSeconds(searchSeconds)}.`,
    `States: ${counts.join(', ')}.`,
    ...boundLines(search.recommendation),
    ...budgetLines(search),
  ];
}

function costLines({ initialCost, cost }: RecommendedFragment): Iterable<string> {
  return tableLines(
    [{ title: 'Part' }, { title: 'One view a query', numeric: true }, { title: 'Recommended', numeric: true }],
    COST_PARTS.map((part) => [part, formatNumber(initialCost[part]), formatNumber(cost[part])]),
  );
}

function readersOf(view: RecommendedViewFragment, { rewritings }: RecommendedFragment): string {
  const readers = rewritings.filter(({ views }) => views.some(({ name }) => name === view.name));
  return someNames(readers.map(({ query }) => query.name));
}

function viewLines({ search: { recommendation }, viewSet }: JobResult): Iterable<string> {
  const measured = new Map(viewSet?.measuredViews?.map((view) => [view.name, view]));
  const titles = ['Est. rows', ...(viewSet ? ['Real rows'] : []), 'Est. size', ...(viewSet ? ['Real size'] : [])];
  return tableLines(
    [{ title: 'View' }, ...titles.map((title) => ({ title, numeric: true })), { title: 'Read by' }],
    recommendation.views.map((view) => {
      const real = measured.get(view.name);
      return [
        view.name,
        ...[view.estimatedRows, ...(real ? [real.rows] : [])].map(formatNumber),
        ...[view.estimatedBytes, ...(real ? [real.bytes] : [])].map(formatBytes),
        readersOf(view, recommendation),
      ];
    }),
  );
}

function definitionLines({ views }: RecommendedFragment): string[] {
  const slotsOf = ({ atoms }: RecommendedViewFragment): Atom[] => atoms.map(atomOf);
  const { prefixes, shorten } = shortener(views.flatMap(slotsOf).flat());
  return [
    ...prefixes.map(([name, namespace]) => `PREFIX ${name}: <${namespace}>`),
    ...views.flatMap((view) => [
      '',
      `${view.name}(${view.columns.join(', ')})${view.counted ? ', with a count for each row' : ''}`,
      ...indented(slotsOf(view).map((atom) => `${atomText(atom, shorten)} .`)),
    ]),
  ];
}

/** Each as it would stand in a file of its own. */
function foldedLines({ name, sparql, weight, parameters, samples, aliases }: FoldedQuery): string[] {
  const header = [
    `#+ weight: ${weight}`,
    ...(parameters.length > 0 ? [`#+ parameters: ${parameters.join(', ')}`] : []),
  ];
  const notes = [
    ...samples.flatMap(({ parameter, values }) =>
      values.length > 0 ? `# ${parameter} was, for example, ${values[0]}` : [],
    ),
    ...(aliases.length > 0
      ? [`# Its lines can also be called as ${someNames(aliases.map((alias) => alias.name))}`]
      : []),
  ];
  return [name, ...indented([...header, sparql.replace(/\r\n?/g, '\n').replace(/^\t+/gm, INDENT), ...notes])];
}

function reachLines({ rewritings }: RecommendedFragment, width: number): string[] {
  const items = rewritings.flatMap(({ query, fixedTerms, openTerms }) => {
    const sentences = [
      ...(openTerms.length > 0 ? [`Any value in the place of ${openTerms.join(', ')}.`] : []),
      ...(fixedTerms.length > 0 ? [`No other value in the place of ${fixedTerms.join(', ')}.`] : []),
    ];
    return sentences.length > 0 ? [`${query.name}: ${sentences.join(' ')}`] : [];
  });
  const general =
    'Each query with any values for its parameters, and with any constants in FILTER, BIND and VALUES, any LIMIT and any ' +
    'OFFSET. Other queries only if the views cover their triple patterns.';
  return [general, ...items].flatMap((item) => bulleted(item, width));
}

/** A list item, broken between words. */
function bulleted(text: string, width: number): string[] {
  const lines = ['-'];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line.length > 1 && line.length + 1 + word.length > width) lines.push(`  ${word}`);
    else lines[lines.length - 1] = `${line} ${word}`;
  }
  return lines;
}

/** Those of the schema, the search and the build, each once. */
export function warningsOf({ warnings, search, viewSet }: JobResult): string[] {
  const all = [...warnings, ...search.recommendation.warnings, ...(viewSet?.warnings ?? [])];
  return [...new Set(all.map(({ message }) => message))];
}

/** The result of the main job, for a person. The warnings come last, where a terminal still shows them. */
export function formatReport(result: JobResult): string {
  const columns = process.stdout.columns || Number.POSITIVE_INFINITY;
  const { search, explanation, comparison } = result;
  const { recommendation } = search;
  const warnings = warningsOf(result).flatMap((message) => bulleted(message, columns - INDENT.length));
  const rewritings = recommendation.rewritings.flatMap(({ query, text }) => [query.name, ...indented([text])]);
  const lines = [
    ...headline(result),
    ...section('Advice', recommendation.advice ? bulleted(recommendation.advice, columns - INDENT.length) : []),
    ...section('Search', searchLines(search)),
    ...section('Estimated cost', costLines(recommendation)),
    ...section('Views', viewLines(result)),
    ...section('Changes from the earlier recommendation', changeLines(recommendation)),
    ...section('Definitions', definitionLines(recommendation)),
    ...section('Queries from the logs', result.folded?.flatMap(foldedLines) ?? []),
    ...section('What the views answer', reachLines(recommendation, columns - INDENT.length)),
    ...section('Rewritings', rewritings),
    ...section('Estimated cost of each query', queryCostLines(recommendation)),
    ...section('Plans', explanation ? planLines(recommendation) : []),
    ...section('Doing without a view', explanation ? omissionLines(explanation) : []),
    ...section('Storage against evaluation', explanation ? curveLines(explanation) : []),
    ...section('Your own views', comparison ? comparisonLines(comparison, recommendation) : []),
    ...section('Warnings', warnings),
  ];
  return `${printableLines(lines.join('\n'))}\n`;
}

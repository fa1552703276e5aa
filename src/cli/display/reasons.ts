import { shortener } from '../../rdf/prefixes.js';
import type { ComparedFragment, ExplainedFragment, RecommendedFragment } from '../generated/graphql.js';
import { formatBytes, formatCount, formatNumber } from './quantities.js';
import { type Column, tableLines } from './table.js';

export const COST_PARTS = ['storage', 'evaluation', 'maintenance', 'total'] as const;
const QUERY_NAMES_SHOWN = 4;
const NO_FIGURE = '–';

export function someNames(names: readonly string[]): string {
  const more = names.length - QUERY_NAMES_SHOWN;
  return names.slice(0, QUERY_NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function figures(...titles: string[]): Column[] {
  return titles.map((title) => ({ title, numeric: true }));
}

function signed(amount: number, format: (amount: number) => string): string {
  return (amount === 0 ? '' : amount < 0 ? '-' : '+') + format(Math.abs(amount));
}

function orNone(amount: number | null, format: (amount: number) => string): string {
  return amount === null ? NO_FIGURE : format(amount);
}

export function changeLines({ changes }: RecommendedFragment): string[] {
  if (!changes) return [];
  const list = (label: string, names: readonly string[]): string => `${label}: ${names.join(', ') || 'none'}.`;
  const namesOf = (views: readonly { name: string }[]): string[] => views.map(({ name }) => name);
  const kept = changes.kept.map(({ view, earlier }) =>
    view.name === earlier.name ? view.name : `${view.name} (was ${earlier.name})`,
  );
  return [
    list('Kept', kept),
    list('New', namesOf(changes.new)),
    list('Dropped, by their earlier names', namesOf(changes.dropped)),
  ];
}

export function queryCostLines({ rewritings }: RecommendedFragment): Iterable<string> {
  return tableLines(
    [{ title: 'Query' }, ...figures('As its own view', 'Recommended', 'Evaluation before', 'Evaluation after')],
    rewritings.map(({ query, initialCost, cost }) => [
      query.name,
      ...[initialCost.total, cost.total, initialCost.evaluation, cost.evaluation].map(formatNumber),
    ]),
  );
}

export function planLines({ rewritings }: RecommendedFragment): Iterable<string> {
  const { shorten } = shortener(rewritings.flatMap(({ plan }) => plan.flatMap((step) => step.arguments)));
  return tableLines(
    [{ title: 'Query' }, ...figures('Est. rows', 'Cost'), { title: 'Step' }],
    rewritings.flatMap(({ query, plan }) =>
      plan.map((step, at) => [
        at === 0 ? query.name : '',
        ...[step.estimatedRows, step.cost].map(formatNumber),
        '  '.repeat(step.depth) + (step.view ? `${step.view.name}(${step.arguments.map(shorten).join(', ')})` : 'join'),
      ]),
    ),
  );
}

export function omissionLines({ omissions }: ExplainedFragment): Iterable<string> {
  return tableLines(
    [{ title: 'Without' }, ...figures('Total cost', 'Evaluation', 'Size'), { title: 'In its place' }],
    omissions.map(({ view, extraCost, extraBytes, newViews }) =>
      extraCost && extraBytes !== null
        ? [
            view.name,
            ...[extraCost.total, extraCost.evaluation].map((amount) => signed(amount, formatNumber)),
            signed(extraBytes, formatBytes),
            newViews > 0 ? formatCount(newViews, 'new view') : 'the other views',
          ]
        : [view.name, NO_FIGURE, NO_FIGURE, NO_FIGURE, 'nothing: a query needs this very view'],
    ),
  );
}

export function curveLines({ curve, complete }: ExplainedFragment): string[] {
  const table = tableLines(
    [...figures('Est. size', 'Evaluation', 'Total cost', 'Views'), { title: 'Chosen with' }],
    curve.map(({ estimatedBytes, cost, views, storageWeight, recommended }) => {
      const otherwise = recommended ? 'this search' : 'one view a query';
      return [
        formatBytes(estimatedBytes),
        ...[cost.evaluation, cost.total, views].map(formatNumber),
        storageWeight === null ? otherwise : `--storage-weight ${Number(storageWeight.toPrecision(3))}`,
      ];
    }),
  );
  const lines = [...table];
  if (!curve.some(({ recommended }) => recommended)) {
    lines.push(
      'The recommendation is not among these: one is as small and as quick. The total also counts maintenance.',
    );
  }
  if (!complete) lines.push('Time ran out, so views or points may be missing. Raise --explain-time-limit.');
  return lines;
}

export function comparisonLines(
  { cost, views, queries, unanswered }: ComparedFragment,
  recommended: RecommendedFragment,
): string[] {
  const names = unanswered.map(({ name }) => name).join(', ');
  return [
    unanswered.length > 0 ? `They cannot answer ${names}. Their cost leaves that out.` : 'They answer every query.',
    '',
    ...tableLines(
      [{ title: 'Part' }, ...figures('Yours', 'Recommended')],
      COST_PARTS.map((part) => [part, formatNumber(cost[part]), formatNumber(recommended.cost[part])]),
    ),
    '',
    ...tableLines(
      [{ title: 'View' }, ...figures('Est. rows', 'Est. size'), { title: 'Read by' }],
      views.map((view) => [
        view.name,
        orNone(view.estimatedRows, formatNumber),
        orNone(view.estimatedBytes, formatBytes),
        someNames(view.queries.map(({ name }) => name)) || 'no query',
      ]),
    ),
    '',
    ...tableLines(
      [{ title: 'Evaluation of' }, ...figures('Yours', 'Recommended')],
      queries.map(({ query, evaluation, recommendedEvaluation }) => [
        query.name,
        orNone(evaluation, formatNumber),
        formatNumber(recommendedEvaluation),
      ]),
    ),
  ];
}

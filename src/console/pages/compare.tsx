import { Button, NativeSelect, SimpleGrid } from '@mantine/core';
import { GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { canonicalKey } from '../../query/canonical.js';
import { type Atom, atomOf } from '../../query/conjunctive.js';
import { found, useApi } from '../api/use-api.js';
import { ForWriters } from '../api/viewer.js';
import { bytes, count, figure, moment, NO_FIGURE, percent, seconds } from '../format.js';
import { ComparedDocument, SearchesDocument, type ViewDefinitionFragment } from '../generated/graphql.js';
import { Warnings } from '../parts/alerts.js';
import { type Column, DataTable } from '../parts/data-table.js';
import { TextLink } from '../parts/link.js';
import { Loadable } from '../parts/loadable.js';
import { Notice } from '../parts/notice.js';
import { Page, Section } from '../parts/page.js';
import { pathOf, viewPath } from '../paths.js';
import type { Outcome } from './search/outcome.js';
import { gapOf, sizeOf, speedUpOf, titleOf } from './search/wording.js';

type Pair = readonly [Outcome, Outcome];

const SIDES = ['A', 'B'] as const;

interface Measure {
  readonly label: string;
  show(outcome: Outcome): ReactNode;
  amount?(outcome: Outcome): number;
}

function amount(label: string, of: (outcome: Outcome) => number, format = figure): Measure {
  return { label, amount: of, show: (outcome) => format(of(outcome)) };
}

const MEASURES: readonly Measure[] = [
  { label: 'Search', show: ({ search }) => <TextLink to={pathOf('searches', search)}>{titleOf(search)}</TextLink> },
  amount('Views', ({ recommendation }) => recommendation.views.length),
  amount('Size', ({ recommendation }) => sizeOf(recommendation), bytes),
  amount('Evaluation cost', ({ recommendation }) => recommendation.cost.evaluation),
  amount('Total cost', ({ recommendation }) => recommendation.cost.total),
  {
    label: 'Speed-up on joining the triples',
    show: ({ recommendation }) => speedUpOf(recommendation, recommendation.evaluationOverTriples),
  },
  {
    label: 'Gap to the best',
    show: ({ recommendation }) => gapOf(recommendation.cost.total, recommendation.lowerBound),
  },
  { label: 'Strategy', show: ({ search }) => search.settings.strategy },
  { label: 'Budget', show: ({ search }) => bytes(search.settings.storageBudgetBytes) },
  { label: 'Time searched (measured)', show: ({ search }) => seconds(search.searchSeconds) },
];

function change(from?: number, to?: number): string {
  if (!from || to === undefined) return '';
  const share = to / from - 1;
  return Math.abs(share) < 1e-9 ? 'Same' : `${share > 0 ? '+' : '−'}${percent(Math.abs(share))}`;
}

/** The same for two views that differ only in names and order. */
function keyOf({ atoms, columns, nonLiteral, counted }: ViewDefinitionFragment): string {
  const body = atoms.map(atomOf);
  const marks = columns.map((column): Atom => [column, 'is', 'stored']);
  return `${counted} ${canonicalKey({ head: [], atoms: [...body, ...marks], nonLiteral })}`;
}

/** A row for each key that either side has. */
function aligned<Item>(sides: readonly (readonly Item[])[], key: (item: Item) => string): (Item | undefined)[][] {
  const maps = sides.map((items) => new Map(items.map((item) => [key(item), item])));
  return [...new Set(maps.flatMap((map) => [...map.keys()]))].map((name) => maps.map((map) => map.get(name)));
}

function bySide<Row>(cell: (row: Row, side: number) => ReactNode): Column<Row>[] {
  return SIDES.map((title, side) => ({ title, alignsRight: true, wraps: true, cell: (row) => cell(row, side) }));
}

function differences(pair: Pair): string[] {
  const traits: Record<string, (outcome: Outcome) => unknown> = {
    workloads: ({ search, recommendation }) => [
      search.workload.id,
      recommendation.rewritings.map(({ query }) => query),
    ],
    sources: ({ search }) => search.source.id,
    schemas: ({ search }) => search.schema?.id,
    'cost models': ({ search }) => search.settings.costModel,
    weights: ({ search }) => search.settings.weights,
  };
  return Object.keys(traits).filter((name) => new Set(pair.map((side) => JSON.stringify(traits[name](side)))).size > 1);
}

function useOutcome(id: string): Outcome {
  const search = found(useApi(ComparedDocument, { id }).search, 'search');
  return { search, recommendation: found(search.recommendation, 'recommendation') };
}

function Comparison({ a, b }: { a: string; b: string }): ReactNode {
  const pair: Pair = [useOutcome(a), useOutcome(b)];
  const unlike = differences(pair);
  const views = aligned(
    pair.map(({ recommendation }) => recommendation.views),
    keyOf,
  );
  const queries = aligned(
    pair.map(({ recommendation }) => recommendation.rewritings),
    ({ query }) => query.name,
  );
  const shared = views.filter(([one, other]) => one && other).length;
  return (
    <>
      <Warnings
        warnings={
          unlike.length > 0
            ? [
                {
                  message: `These searches have different ${new Intl.ListFormat('en').format(unlike)}, so their costs do not compare directly.`,
                },
              ]
            : []
        }
      />
      <Section title="Side by side" about="All sizes and costs are estimates.">
        <DataTable
          label="Side by side"
          rows={MEASURES}
          columns={[
            { title: 'Measure', wraps: true, cell: ({ label }) => label },
            ...bySide<Measure>(({ show }, side) => show(pair[side])),
            {
              title: 'From A to B',
              alignsRight: true,
              cell: (measure) => change(measure.amount?.(pair[0]), measure.amount?.(pair[1])),
            },
          ]}
        />
      </Section>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Section title="Views" about={`They have ${count(shared, 'view')} in common, whatever the names.`}>
          <DataTable
            label="Views of both"
            pageSize={10}
            rows={views}
            columns={[
              { title: 'Kept by', cell: ([one, other]) => (one && other ? 'Both' : one ? 'A only' : 'B only') },
              ...bySide<(typeof views)[number]>((row, side) =>
                row[side] ? (
                  <TextLink to={viewPath(pair[side].search, row[side].name)}>{row[side].name}</TextLink>
                ) : (
                  NO_FIGURE
                ),
              ),
              { title: 'Size', alignsRight: true, cell: ([one, other]) => bytes((one ?? other)?.estimatedBytes) },
            ]}
          />
        </Section>
        <Section title="Queries" about="The estimated evaluation cost of each.">
          <DataTable
            label="Queries of both"
            pageSize={10}
            rows={queries}
            columns={[
              { title: 'Query', wraps: true, cell: ([one, other]) => (one ?? other)?.query.name },
              ...bySide<(typeof queries)[number]>((row, side) => figure(row[side]?.cost.evaluation)),
              {
                title: 'From A to B',
                alignsRight: true,
                cell: ([one, other]) => change(one?.cost.evaluation, other?.cost.evaluation),
              },
            ]}
          />
        </Section>
      </SimpleGrid>
    </>
  );
}

export default function Compare(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const ended = useApi(SearchesDocument, { first: 500 }).searches.nodes.filter(({ recommendation }) => recommendation);
  const a = parameters.get('a') ?? ended[1]?.id;
  const b = parameters.get('b') ?? ended.find(({ id }) => id !== a)?.id;
  const options = ended.map((search) => ({
    value: search.id,
    label: `${titleOf(search)} (${moment(search.createdAt)})`,
  }));
  return (
    <Page title="Compare two searches">
      {a && b ? (
        <>
          <SimpleGrid cols={{ base: 1, sm: 2 }}>
            <NativeSelect
              label="Search A"
              data={options}
              value={a}
              onChange={({ target }) => setParameters({ a: target.value, b })}
            />
            <NativeSelect
              label="Search B"
              data={options}
              value={b}
              onChange={({ target }) => setParameters({ a, b: target.value })}
            />
          </SimpleGrid>
          <Loadable key={`${a} ${b}`}>
            <Comparison a={a} b={b} />
          </Loadable>
        </>
      ) : (
        <Notice
          icon={GitCompareArrows}
          title="It takes two"
          text="Run another search, perhaps with a budget, and compare it here once it has ended."
        >
          <ForWriters>
            <Button component={Link} to="/new">
              Start a search
            </Button>
          </ForWriters>
        </Notice>
      )}
    </Page>
  );
}

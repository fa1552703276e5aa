import { Alert, Button, Group, SimpleGrid, Text, Title } from '@mantine/core';
import { ArrowRight, Lightbulb } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Problem } from '../../api/problems.js';
import { useCanWrite } from '../../api/viewer.js';
import { CostChart } from '../../charts/cost-chart.js';
import { type UsageEnd, UsageMap } from '../../charts/usage-map.js';
import { bytes, count, figure, moment, percent, queryCount, seconds } from '../../format.js';
import type { MeasuredSetFragment } from '../../generated/graphql.js';
import { Warnings } from '../../parts/alerts.js';
import { DataTable, usePaging } from '../../parts/data-table.js';
import { Facts, Figures } from '../../parts/figures.js';
import { TextLink } from '../../parts/link.js';
import { Filter, matching } from '../../parts/list-and-detail.js';
import { Section } from '../../parts/page.js';
import { pathOf, queryPath, viewPath } from '../../paths.js';
import { type Outcome, useMeasured } from './outcome.js';
import { OwlOffer } from './owl-offer.js';
import { ENDINGS, gapOf, sizeOf, speedUpOf } from './wording.js';

const QUERIES_SHOWN = 10;
const COST_PARTS = {
  storage: 'Storage',
  evaluation: 'Evaluation',
  maintenance: 'Maintenance',
  total: 'Total',
} as const;

type Measured = Outcome & { readonly measured?: MeasuredSetFragment };

function Summary({ recommendation, measured }: Measured): ReactNode {
  const { views, rewritings, cost, lowerBound, evaluationOverTriples } = recommendation;
  const canWrite = useCanWrite();
  const queries = rewritings.length === 1 ? 'your query' : `all ${queryCount(rewritings.length)}`;
  return (
    <>
      <Group justify="space-between" gap="xs">
        <div>
          <Title order={2} fz={20}>
            {count(views.length, 'view')} {views.length === 1 ? 'answers' : 'answer'} {queries}
          </Title>
          <Text size="sm" c="dimmed" mt={2}>
            A view is a small table to keep. The answers are exact, inferences included.
            {canWrite && !measured && ' Publish the views to try a query.'}
          </Text>
        </div>
        {measured && (
          <Button
            variant="light"
            component={Link}
            to={pathOf('view-sets', measured)}
            rightSection={<ArrowRight size={16} />}
          >
            Try a query
          </Button>
        )}
      </Group>
      <Figures
        figures={[
          measured
            ? {
                label: 'Size',
                value: bytes(measured.snapshotBytes),
                note: `Measured: the published file. The estimate was ${bytes(sizeOf(recommendation))}.`,
              }
            : { label: 'Size', value: bytes(sizeOf(recommendation)), note: 'Estimated, for all views together.' },
          {
            label: 'Cost saved',
            value: percent(recommendation.relativeCostReduction),
            note: 'Estimated storage, evaluation and upkeep, against one view for each query.',
          },
          {
            label: 'Expected speed-up',
            value: speedUpOf(recommendation, evaluationOverTriples),
            note:
              evaluationOverTriples === null
                ? 'Unknown for this search. A new one estimates it.'
                : "Estimated, against joining the triples at query time. Leaves out the network and the store's own overhead.",
          },
          {
            label: 'Gap to the best',
            value: gapOf(cost.total, lowerBound),
            note:
              lowerBound === null
                ? 'Unknown. Only COVER finds a lower bound, and only if it has the time.'
                : 'Estimated. No mix of the plans that were considered saves more than this.',
          },
        ]}
      />
    </>
  );
}

function Usage({ search, recommendation: { views, rewritings } }: Outcome): ReactNode {
  const [filter, setFilter] = useState('');
  const ends = new Map(
    views.map(({ name, columns, estimatedBytes }) => [
      name,
      { name, detail: columns.join(' '), note: bytes(estimatedBytes), path: viewPath(search, name) },
    ]),
  );
  const heaviestFirst = matching(rewritings, filter, ({ query }) => query.name).sort(
    (a, b) => b.query.weight - a.query.weight,
  );
  const [shown, paging] = usePaging(heaviestFirst, QUERIES_SHOWN);
  const usages = shown.map(({ query: { name, weight }, views: read }) => ({
    query: { name, note: `weight ${figure(weight)}`, path: queryPath(search, name) },
    views: read.map((view) => ends.get(view.name) as UsageEnd),
  }));
  return (
    <Section
      title="Which query uses which view"
      about="The heaviest queries come first. Open one for its plan, or a view for its definition."
      actions={rewritings.length > QUERIES_SHOWN && <Filter label="Find a query" value={filter} onChange={setFilter} />}
    >
      {usages.length > 0 ? <UsageMap usages={usages} /> : <Text size="sm">No name has that in it.</Text>}
      {paging}
    </Section>
  );
}

function Sizes({ search, recommendation, measured }: Measured): ReactNode {
  const real = new Map(measured?.measuredViews.map((view) => [view.name, view]));
  return (
    <Section
      title="Estimates beside measurements"
      about={
        measured
          ? "Measured in the version in service. An estimated size also holds the view's share of the file's fixed parts, and a measured one all of its terms."
          : 'The measurements appear once the views are published.'
      }
    >
      <DataTable
        label="Sizes of the views"
        pageSize={10}
        rows={recommendation.views.toSorted((a, b) => b.estimatedBytes - a.estimatedBytes)}
        columns={[
          { title: 'View', cell: ({ name }) => <TextLink to={viewPath(search, name)}>{name}</TextLink> },
          { title: 'Estimated rows', alignsRight: true, cell: ({ estimatedRows }) => figure(estimatedRows) },
          { title: 'Measured rows', alignsRight: true, cell: ({ name }) => figure(real.get(name)?.rows) },
          { title: 'Estimated size', alignsRight: true, cell: ({ estimatedBytes }) => bytes(estimatedBytes) },
          { title: 'Measured size', alignsRight: true, cell: ({ name }) => bytes(real.get(name)?.bytes) },
        ]}
      />
    </Section>
  );
}

function Course({ search, recommendation }: Outcome): ReactNode {
  const { stopReason, searchSeconds, progressHistory, settings } = search;
  const ending = `It began ${moment(search.createdAt)}, and ${stopReason ? ENDINGS[stopReason] : 'ended'} after ${seconds(searchSeconds)}.`;
  return (
    <SimpleGrid cols={{ base: 1, lg: 2 }}>
      <Section
        title="How the search went"
        about={stopReason === 'TIME_LIMIT' ? `${ending} A longer one may do better.` : ending}
      >
        {progressHistory.length > 0 && <CostChart initialCost={search.initialCost} history={progressHistory} />}
      </Section>
      <Section title="Estimated cost" about="In the cost model's own units, weighted.">
        <DataTable
          label="Parts of the cost"
          rows={Object.keys(COST_PARTS) as (keyof typeof COST_PARTS)[]}
          columns={[
            { title: 'Part', cell: (part) => COST_PARTS[part] },
            { title: 'One view a query', alignsRight: true, cell: (part) => figure(recommendation.initialCost[part]) },
            { title: 'Recommended', alignsRight: true, cell: (part) => figure(recommendation.cost[part]) },
          ]}
        />
        <Facts
          facts={{
            Strategy: settings.strategy,
            'Cost model': settings.costModel === 'PAPER' ? 'Paper' : 'Calibrated',
            'Time limit': seconds(settings.timeLimitSeconds),
            Budget: settings.storageBudgetBytes ? bytes(settings.storageBudgetBytes) : 'None',
          }}
        />
      </Section>
    </SimpleGrid>
  );
}

export function Overview({ warnings, ...outcome }: Outcome & { warnings: readonly Problem[] }): ReactNode {
  const { advice } = outcome.recommendation;
  const measured = useMeasured(outcome.recommendation);
  return (
    <>
      <Summary {...outcome} measured={measured} />
      {advice && (
        <Alert icon={<Lightbulb />} role="note">
          {advice}
        </Alert>
      )}
      {outcome.recommendation.warnings.some(({ code }) => code === 'OWL_WOULD_CHANGE') && (
        <OwlOffer search={outcome.search} />
      )}
      <Warnings warnings={warnings} />
      <Usage {...outcome} />
      <Course {...outcome} />
      <Sizes {...outcome} measured={measured} />
    </>
  );
}

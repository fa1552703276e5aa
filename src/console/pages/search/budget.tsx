import { Badge, Checkbox, Group, Loader, Radio } from '@mantine/core';
import { ChartSpline } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import { reload } from '../../api/cache.js';
import { perform } from '../../api/request.js';
import { found, useApi } from '../../api/use-api.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters, useCanWrite } from '../../api/viewer.js';
import { BudgetCurve } from '../../charts/budget-curve.js';
import { bytes, count, figure, NO_FIGURE } from '../../format.js';
import {
  ExplainDocument,
  ExplanationDocument,
  type ShownOmissionFragment,
  type ShownPointFragment,
} from '../../generated/graphql.js';
import { startSearch } from '../../inputs/start-search.js';
import { DataTable } from '../../parts/data-table.js';
import { TextLink } from '../../parts/link.js';
import { Notice } from '../../parts/notice.js';
import { Section } from '../../parts/page.js';
import { TaskForm } from '../../parts/task-form.js';
import { pathOf, viewPath } from '../../paths.js';
import type { Outcome } from './outcome.js';
import { titleOf } from './wording.js';

const LONGEST_SECONDS = 120;

function Curve({ search, curve }: Pick<Outcome, 'search'> & { curve: readonly ShownPointFragment[] }): ReactNode {
  const navigate = useNavigate();
  const [wanted, choose] = useState(curve.findIndex(({ recommended }) => recommended));
  const chosen = curve[wanted] ? wanted : 0;
  const point = curve[chosen];
  const budget = Math.max(1, Math.ceil(point.estimatedBytes));
  const [isLimit, setLimit] = useState(false);
  const aim = `${isLimit ? 'within' : 'near'} ${bytes(budget)}`;
  const task = useTask(async () => {
    const { source, schema, workload, settings } = search;
    const own = settings.weights.storage;
    const price = point.storageWeight ?? (point.recommended ? own : 0);
    // A limit holds the size down by itself, but under the search's own price a larger one would go unspent.
    const storage = isLimit ? Math.min(own, price) : price;
    const started = await startSearch({
      ...settings,
      name: `${titleOf(search).replace(/ (?:within|near) [\d.]+ \w?B$/, '')} ${aim}`,
      sourceId: source.id,
      schemaId: schema?.id,
      workloadId: workload.id,
      strategy: 'COVER',
      storageBudgetBytes: isLimit ? `${budget}` : null,
      weights: { ...settings.weights, storage },
    });
    navigate(pathOf('searches', started));
  });
  return (
    <Section
      title="Storage against evaluation"
      about={
        curve.length > 1
          ? 'Each point is a set of views that no other beats on both. Pick one to search at its price on storage. Only the recommended views have been counted, so the other points are less sure.'
          : 'There is no trade to make: one set of views is both the smallest and the quickest that was found.'
      }
    >
      {curve.length > 1 && <BudgetCurve curve={curve} chosen={chosen} onChoose={choose} />}
      <ForWriters>
        <TaskForm task={task} action={`Search ${aim}`} note="This starts a new search. The present one stays.">
          <Checkbox
            label={`Make ${bytes(budget)} a strict limit`}
            description="The search then fails if no views fit once they are counted."
            checked={isLimit}
            onChange={({ target }) => setLimit(target.checked)}
          />
        </TaskForm>
      </ForWriters>
      <DataTable
        label="Budgets"
        pageSize={20}
        rows={curve}
        columns={[
          {
            title: 'Estimated size',
            cell: (row) => (
              <Group gap="sm" wrap="nowrap">
                <Radio
                  name="budget"
                  label={bytes(row.estimatedBytes)}
                  checked={row === point}
                  onChange={() => choose(curve.indexOf(row))}
                />
                {row.recommended && <Badge>Recommended</Badge>}
              </Group>
            ),
          },
          { title: 'Views', alignsRight: true, cell: ({ views }) => figure(views) },
          { title: 'Estimated evaluation cost', alignsRight: true, cell: ({ cost }) => figure(cost.evaluation) },
        ]}
      />
    </Section>
  );
}

function signed(amount: number | null | undefined, format: (amount: number) => string): string {
  if (amount == null) return NO_FIGURE;
  return (amount > 0 ? '+' : amount < 0 ? '−' : '') + format(Math.abs(amount));
}

function Omissions({
  search,
  omissions,
}: Pick<Outcome, 'search'> & { omissions: readonly ShownOmissionFragment[] }): ReactNode {
  return (
    <Section
      title="Doing without a view"
      about="What would change, by the estimates, if its queries were planned again without it."
    >
      <DataTable
        label="Doing without a view"
        pageSize={10}
        rows={omissions}
        columns={[
          { title: 'Without', cell: ({ view }) => <TextLink to={viewPath(search, view.name)}>{view.name}</TextLink> },
          {
            title: 'In its place',
            cell: ({ extraCost, newViews }) =>
              extraCost
                ? newViews > 0
                  ? count(newViews, 'new view')
                  : 'The other views'
                : 'Nothing: a query needs this very view',
          },
          { title: 'Size', alignsRight: true, cell: ({ extraBytes }) => signed(extraBytes, bytes) },
          { title: 'Evaluation', alignsRight: true, cell: ({ extraCost }) => signed(extraCost?.evaluation, figure) },
          { title: 'Total cost', alignsRight: true, cell: ({ extraCost }) => signed(extraCost?.total, figure) },
        ]}
      />
    </Section>
  );
}

/** The curve takes a search of its own, which starts when a writer first looks. */
function Awaited({ id }: { id: string }): ReactNode {
  const canWrite = useCanWrite();
  const task = useTask(() => perform(ExplainDocument, { id }).then(reload));
  const start = useEffectEvent(task.start);
  useEffect(() => {
    if (canWrite) start();
  }, [canWrite]);
  if (!canWrite)
    return (
      <Notice
        icon={ChartSpline}
        title="No curve yet"
        text="It is worked out when a writer of your team first opens this page."
      />
    );
  if (task.problems.length > 0) return <TaskForm task={task} action="Try again" />;
  return (
    <Notice
      icon={ChartSpline}
      title="Working out the curve"
      text="The queries are planned at several prices on storage. That takes at most 30 seconds, and is kept."
    >
      <Loader size="sm" aria-busy />
    </Notice>
  );
}

export default function Budget({ search, recommendation: { id } }: Outcome): ReactNode {
  const { explanation } = found(useApi(ExplanationDocument, { id }).node, 'recommendation');
  const refine = useTask(() => perform(ExplainDocument, { id, seconds: LONGEST_SECONDS }).then(reload));
  if (!explanation) return <Awaited id={id} />;
  return (
    <>
      {explanation.curve.length > 0 && <Curve search={search} curve={explanation.curve} />}
      <Omissions search={search} omissions={explanation.omissions} />
      {!explanation.complete && (
        <Section title="Time ran out" about="Points or views may be missing above.">
          <ForWriters>
            <TaskForm task={refine} action="Work on it for up to two minutes" />
          </ForWriters>
        </Section>
      )}
    </>
  );
}

import { Button, Center, Loader, Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { perform } from '../../api/request.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters } from '../../api/viewer.js';
import { CostChart } from '../../charts/cost-chart.js';
import { NO_FIGURE, percent, seconds } from '../../format.js';
import { CancelSearchDocument, type SearchPhase, type ShownSearchFragment } from '../../generated/graphql.js';
import { Problems } from '../../parts/alerts.js';
import { Figures } from '../../parts/figures.js';
import { Section } from '../../parts/page.js';
import { gapOf } from './wording.js';

const PHASES: Record<SearchPhase, [title: string, about: string]> = {
  QUEUED: ['Waiting for a worker', 'It starts as soon as one is free. You can leave this page and come back.'],
  STATISTICS: ['Counting in the source', 'The estimates rest on how many triples match each pattern of your queries.'],
  SEARCHING: ['Searching', 'Cancel at any time: the best views so far become the recommendation.'],
  DONE: ['Finished', ''],
};

export function LiveProgress({ search }: { search: ShownSearchFragment }): ReactNode {
  const { id, searchSeconds, bestCost, initialCost, lowerBound, progressHistory, settings } = search;
  const cancel = useTask(() => perform(CancelSearchDocument, { id }).then(() => true));
  const [title, about] = PHASES[search.phase];
  const button = (
    <ForWriters>
      <Button variant="default" onClick={cancel.start}>
        {cancel.isRunning || cancel.result ? 'Cancelling…' : 'Cancel search'}
      </Button>
    </ForWriters>
  );
  return (
    <>
      <Figures
        figures={[
          { label: 'Time', value: seconds(searchSeconds), note: `Of at most ${seconds(settings.timeLimitSeconds)}.` },
          {
            label: 'Cost saved so far',
            value: bestCost !== null && initialCost ? percent(1 - bestCost / initialCost) : NO_FIGURE,
            note: 'Estimated, against one view for each query.',
          },
          {
            label: 'Gap to the best',
            value: gapOf(bestCost ?? 0, lowerBound),
            note: 'Estimated, against the lower bound.',
          },
        ]}
      />
      <Section title={title} about={<span role="status">{about}</span>} actions={button}>
        <Problems problems={cancel.problems} />
        <Progress
          aria-label="Share of the time limit that has passed"
          size="xs"
          value={Math.min(100, (100 * searchSeconds) / settings.timeLimitSeconds)}
        />
        {bestCost === null ? (
          <Center h={290}>
            <Loader />
          </Center>
        ) : (
          <CostChart
            initialCost={initialCost}
            history={[
              ...progressHistory.filter((point) => point.seconds < searchSeconds),
              { seconds: searchSeconds, bestCost, lowerBound },
            ]}
          />
        )}
      </Section>
    </>
  );
}

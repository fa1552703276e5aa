import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { found, useApi } from '../../api/use-api.js';
import { ViewGraph } from '../../charts/view-graph.js';
import { CodeBlock } from '../../code/code-block.js';
import { bytes, figure, queryCount } from '../../format.js';
import { type ViewDefinitionFragment, ViewTextsDocument } from '../../generated/graphql.js';
import { Facts } from '../../parts/figures.js';
import { TextLink } from '../../parts/link.js';
import { ListAndDetail } from '../../parts/list-and-detail.js';
import { Loadable } from '../../parts/loadable.js';
import { Section } from '../../parts/page.js';
import { queryPath } from '../../paths.js';
import { type Outcome, useMeasured } from './outcome.js';

function Texts({ id, name }: { id: string; name: string }): ReactNode {
  const texts = found(useApi(ViewTextsDocument, { id }, { isFixed: true }).node, 'recommendation').views.find(
    (view) => view.name === name,
  );
  return (
    <Section
      title="Fill it yourself"
      about="Both give the view's rows from the source as it is, with the inferences written in."
    >
      {texts && <CodeBlock label="SPARQL" language="sparql" text={texts.sparql} />}
      {texts?.sql ? (
        <CodeBlock label="SQL" language="sql" text={texts.sql} />
      ) : (
        <Text size="sm" c="dimmed">
          There is no SQL for an endpoint.
        </Text>
      )}
    </Section>
  );
}

function Definition({ search, recommendation, view }: Outcome & { view: ViewDefinitionFragment }): ReactNode {
  const real = useMeasured(recommendation)?.measuredViews.find(({ name }) => name === view.name);
  const readers = recommendation.rewritings.filter(({ views }) => views.some(({ name }) => name === view.name));
  const stored =
    view.columns.length > 0 ? `It stores ${view.columns.join(', ')}` : 'It stores only whether there is a match';
  return (
    <Section title={`View ${view.name}`} about={`${stored}${view.counted ? ', with a count of the duplicates' : ''}.`}>
      <ViewGraph view={view} />
      <Text size="xs" c="dimmed" ta="center">
        Filled: a stored column. Dashed: a variable that is only matched. Square: a constant.
      </Text>
      <Facts
        facts={{
          'Estimated rows': figure(view.estimatedRows),
          'Measured rows': figure(real?.rows),
          'Estimated size': bytes(view.estimatedBytes),
          'Measured size': bytes(real?.bytes),
        }}
      />
      <div>
        <Text size="xs" c="dimmed">
          Read by {queryCount(readers.length)}
        </Text>
        <Group gap="2px 16px" fz="sm" mah={120} className="scrolls">
          {readers.map(({ query: { name } }) => (
            <TextLink key={name} to={queryPath(search, name)}>
              {name}
            </TextLink>
          ))}
        </Group>
      </div>
    </Section>
  );
}

export default function Views(outcome: Outcome): ReactNode {
  const { id, views } = outcome.recommendation;
  return (
    <ListAndDetail
      noun="view"
      items={views}
      nameOf={({ name }) => name}
      noteOf={({ estimatedBytes }) => bytes(estimatedBytes)}
    >
      {(view) => (
        <>
          <Definition {...outcome} view={view} />
          <Loadable>
            <Texts id={id} name={view.name} />
          </Loadable>
        </>
      )}
    </ListAndDetail>
  );
}

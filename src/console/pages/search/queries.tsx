import { Group, Text } from '@mantine/core';
import { Merge, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortener } from '../../../rdf/prefixes.js';
import { found, useApi } from '../../api/use-api.js';
import { CodeBlock } from '../../code/code-block.js';
import { count, figure } from '../../format.js';
import { RewritingsDocument, type ShownStepFragment } from '../../generated/graphql.js';
import { DataTable } from '../../parts/data-table.js';
import { Facts } from '../../parts/figures.js';
import { TextLink } from '../../parts/link.js';
import { ListAndDetail } from '../../parts/list-and-detail.js';
import { Loadable } from '../../parts/loadable.js';
import { Section } from '../../parts/page.js';
import { viewPath } from '../../paths.js';
import { Inferences } from '../schemas/inferences.js';
import type { Outcome } from './outcome.js';
import { speedUpOf } from './wording.js';

const INDENT = 20;

function Plan({ search, steps }: Pick<Outcome, 'search'> & { steps: readonly ShownStepFragment[] }): ReactNode {
  const { shorten } = shortener(steps.flatMap((step) => step.arguments));
  const describe = ({ view, depth, arguments: slots }: ShownStepFragment): ReactNode => (
    <Group gap={8} pl={depth * INDENT} wrap="nowrap">
      {view ? <Table2 size={15} /> : <Merge size={15} />}
      {view ? (
        <>
          <span>
            Read <TextLink to={viewPath(search, view.name)}>{view.name}</TextLink>
          </span>
          <Text span size="xs" ff="monospace" c="dimmed">
            {slots.map(shorten).join(', ')}
          </Text>
        </>
      ) : (
        'Join'
      )}
    </Group>
  );
  return (
    <DataTable
      label="Plan"
      pageSize={40}
      rows={steps}
      columns={[
        { title: 'Step', cell: describe },
        { title: 'Estimated rows', alignsRight: true, cell: ({ estimatedRows }) => figure(estimatedRows) },
        { title: 'Estimated cost', alignsRight: true, cell: ({ cost }) => figure(cost) },
      ]}
    />
  );
}

export default function Queries({ search, recommendation: { id } }: Outcome): ReactNode {
  const { rewritings } = found(useApi(RewritingsDocument, { id }, { isFixed: true }).node, 'recommendation');
  const schema = search.schemaCopy?.isCurrent ? search.schema : null;
  return (
    <ListAndDetail
      noun="query"
      items={rewritings}
      nameOf={({ query }) => query.name}
      noteOf={({ views }) => count(views.length, 'view')}
    >
      {(rewriting) => {
        const { query, plan, text, sql } = rewriting;
        return (
          <>
            <Section title={query.name} about="Cost and speed-up are estimates.">
              <Facts
                facts={{
                  Weight: figure(query.weight),
                  Parameters: query.parameters.join(', ') || 'None',
                  'Evaluation cost': figure(rewriting.cost.evaluation),
                  'Speed-up on a view of its own': speedUpOf(rewriting, rewriting.initialCost.evaluation),
                }}
              />
              <CodeBlock label="The query" language="sparql" text={query.sparql} />
            </Section>
            <Section title="How it is answered" about="From the views alone. A join is followed by its two inputs.">
              {plan.length > 0 && <Plan search={search} steps={plan} />}
              <CodeBlock label="Rewriting" text={text} />
              {sql && <CodeBlock label="SQL over the views" language="sql" text={sql} />}
            </Section>
            {schema && (
              <Loadable>
                <Inferences schemaId={schema.id} sparql={query.sparql} baseIri={query.baseIri} />
              </Loadable>
            )}
          </>
        );
      }}
    </ListAndDetail>
  );
}

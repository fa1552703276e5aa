import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { found, useApi } from '../../api/use-api.js';
import { CodeBlock } from '../../code/code-block.js';
import { figure, moment, queryCount } from '../../format.js';
import { WorkloadDocument } from '../../generated/graphql.js';
import { Warnings } from '../../parts/alerts.js';
import { Facts } from '../../parts/figures.js';
import { InputActions } from '../../parts/input-actions.js';
import { ListAndDetail } from '../../parts/list-and-detail.js';
import { Page, Section } from '../../parts/page.js';
import { omissionsOf } from './omissions.js';

export default function Workload(): ReactNode {
  const { id = '' } = useParams();
  const workload = found(useApi(WorkloadDocument, { id }).node, 'workload');
  const actions = (
    <InputActions kind="workload" record={workload}>
      <Button variant="default" component={Link} to="edit">
        Edit queries
      </Button>
    </InputActions>
  );
  return (
    <Page
      title={workload.name}
      about={`A workload of ${queryCount(workload.queries.length)}, added ${moment(workload.createdAt)}.`}
      actions={actions}
    >
      <Warnings warnings={omissionsOf(workload)} />
      <ListAndDetail
        noun="query"
        items={workload.queries}
        nameOf={({ name }) => name}
        noteOf={({ weight }) => `weight ${figure(weight)}`}
      >
        {({ name, sparql, weight, parameters }) => (
          <Section title={name}>
            <Facts facts={{ Weight: figure(weight), Parameters: parameters.join(', ') || 'None' }} />
            <CodeBlock label="SPARQL" language="sparql" text={sparql} />
          </Section>
        )}
      </ListAndDetail>
    </Page>
  );
}

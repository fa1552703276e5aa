import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link, useLocation, useParams } from 'react-router';
import type { Problem } from '../../api/problems.js';
import { perform } from '../../api/request.js';
import { found, useApi } from '../../api/use-api.js';
import { useSubscription } from '../../api/use-subscription.js';
import { ForWriters } from '../../api/viewer.js';

import {
  DeleteSearchDocument,
  type ProgressFragment,
  RenameSearchDocument,
  SearchDocument,
  SearchProgressDocument,
  type ShownSearchFragment,
} from '../../generated/graphql.js';
import { ConnectionLost, Problems, Warnings } from '../../parts/alerts.js';
import { Loadable } from '../../parts/loadable.js';
import { DeleteButton, RenameButton } from '../../parts/manage.js';
import { Page } from '../../parts/page.js';
import { Reference, References } from '../../parts/references.js';
import { StatusBadge } from '../../parts/status-badge.js';
import { withParameters } from '../../paths.js';
import { omissionsOf } from '../workloads/omissions.js';
import { againPath } from './again-path.js';
import { LiveProgress } from './live-progress.js';
import { PublishButton } from './publish.js';
import { Recommendation } from './recommendation.js';
import { isUnderWay, titleOf } from './wording.js';

function Actions({ search }: { search: ShownSearchFragment }): ReactNode {
  const { id, recommendation } = search;
  const name = titleOf(search);
  return (
    <>
      <ForWriters>
        <RenameButton name={name} rename={(text) => perform(RenameSearchDocument, { id, name: text })} />
        <DeleteButton
          name={name}
          from="searches"
          consequence="The search and its recommendation are deleted. Its source, schema and workload stay."
          remove={() => perform(DeleteSearchDocument, { id })}
        />
        <Button variant="default" component={Link} to={againPath(search)}>
          Run again
        </Button>
      </ForWriters>
      {recommendation && (
        <>
          <Button variant="default" component={Link} to={withParameters('/compare', { a: id })}>
            Compare
          </Button>
          <ForWriters>
            <PublishButton usualName={name} recommendationId={recommendation.id} />
          </ForWriters>
        </>
      )}
    </>
  );
}

export default function Search(): ReactNode {
  const { id = '' } = useParams();
  const stored = found(useApi(SearchDocument, { id }).search, 'search');
  const [live, setLive] = useState<ProgressFragment>();
  const search = isUnderWay(stored) ? { ...stored, ...live } : stored;
  const isLost = useSubscription(SearchProgressDocument, isUnderWay(search) ? { id } : null, (event) =>
    setLive(event.searchProgress),
  );
  // The service keeps no warning about an upload, so the page that made it hands those on.
  const [uploadWarnings] = useState<Problem[]>(useLocation().state?.warnings ?? []);
  const { source, schema, workload, recommendation, error } = search;
  const warnings = [
    ...uploadWarnings,
    ...(schema?.warnings ?? []),
    ...(search.workloadCopy.isCurrent ? omissionsOf(workload) : []),
  ];
  const about = (
    <References>
      <Reference to="sources" record={source} />
      <Reference to="schemas" record={schema} isCurrent={search.schemaCopy?.isCurrent} />
      <Reference to="workloads" record={workload} isCurrent={search.workloadCopy.isCurrent} />
    </References>
  );
  return (
    <Page
      title={titleOf(search)}
      badge={<StatusBadge status={search.status} />}
      about={about}
      actions={!isUnderWay(search) && <Actions search={search} />}
    >
      {isLost && <ConnectionLost />}
      {isUnderWay(search) && <LiveProgress search={search} />}
      {recommendation ? (
        <Loadable>
          <Recommendation search={search} id={recommendation.id} inputWarnings={warnings} />
        </Loadable>
      ) : (
        <Warnings warnings={warnings} />
      )}
      {!isUnderWay(search) && !recommendation && (
        <Problems
          title="There is no recommendation"
          problems={[
            { message: error ?? 'The search was cancelled before it had found any views.' },
            { message: 'Choose "Run again" to start it anew, with these inputs or others.' },
          ]}
        />
      )}
    </Page>
  );
}

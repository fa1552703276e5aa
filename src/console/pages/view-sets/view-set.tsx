import { Badge, Button, Loader } from '@mantine/core';
import { useThrottledCallback } from '@mantine/hooks';
import { Hammer } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { useParams } from 'react-router';
import { reload } from '../../api/cache.js';
import { perform } from '../../api/request.js';
import { found, useApi } from '../../api/use-api.js';
import { useSubscription } from '../../api/use-subscription.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters } from '../../api/viewer.js';
import { figure } from '../../format.js';
import {
  DeleteViewSetDocument,
  RefreshViewSetDocument,
  ViewSetChangedDocument,
  ViewSetDocument,
} from '../../generated/graphql.js';
import { ConnectionLost, Problems, Warnings } from '../../parts/alerts.js';
import { DeleteButton } from '../../parts/manage.js';
import { Notice } from '../../parts/notice.js';
import { Page } from '../../parts/page.js';
import { Reference, References } from '../../parts/references.js';
import { StatusBadge } from '../../parts/status-badge.js';
import { Tabs } from '../../parts/tabs.js';
import { pathOf } from '../../paths.js';
import { titleOf } from '../search/wording.js';

const TryQuery = lazy(() => import('./try-query.js'));
const Versions = lazy(() => import('./versions.js'));
const Connect = lazy(() => import('./connect.js'));

/** A busy source makes many versions a second. */
const RELOAD_MILLISECONDS = 1000;

export default function ViewSet(): ReactNode {
  const { id = '' } = useParams();
  const viewSet = found(useApi(ViewSetDocument, { id }).node, 'view set');
  const { name, status, version, error, recommendation } = viewSet;
  const { search, source } = recommendation;
  const isLost = useSubscription(ViewSetChangedDocument, { name }, useThrottledCallback(reload, RELOAD_MILLISECONDS));
  const refresh = useTask(() => perform(RefreshViewSetDocument, { name }).then(reload));
  const badges = (
    <>
      <StatusBadge status={status} />
      <span role="status">{version && <Badge color="gray">Version {figure(version)}</Badge>}</span>
    </>
  );
  const about = (
    <References>
      <Reference to="searches" record={{ id: search.id, name: titleOf(search) }} />
      <Reference to="sources" record={source} />
      {viewSet.description}
    </References>
  );
  const actions = (
    <ForWriters>
      <DeleteButton
        name={name}
        from="view-sets"
        consequence="All of its versions are deleted, and its app servers get no further ones."
        remove={() => perform(DeleteViewSetDocument, { name })}
      />
      <Button variant="default" onClick={refresh.start}>
        Refresh now
      </Button>
    </ForWriters>
  );
  return (
    <Page title={name} badge={badges} about={about} actions={actions}>
      {isLost && <ConnectionLost />}
      <Problems problems={refresh.problems} />
      {error && (
        <Problems
          title="The latest build failed"
          problems={[{ message: error }, { message: 'Mend the cause, then choose "Refresh now".' }]}
        />
      )}
      <Warnings warnings={viewSet.warnings} />
      {version && (
        <Tabs
          base={pathOf('view-sets', viewSet)}
          tabs={[
            { label: 'Try a query', segment: '', content: <TryQuery viewSet={viewSet} /> },
            { label: 'Versions', segment: 'versions', content: <Versions viewSet={viewSet} /> },
            { label: 'Use in an app', segment: 'connect', content: <Connect viewSet={viewSet} /> },
          ]}
        />
      )}
      {!version && status === 'BUILDING' && (
        <Notice
          icon={Hammer}
          title="Building the views"
          text="You can try a query here as soon as their rows have been read from the source."
        >
          <Loader size="sm" aria-busy />
        </Notice>
      )}
    </Page>
  );
}

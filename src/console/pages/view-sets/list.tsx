import { Boxes } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { figure, moment } from '../../format.js';
import { ViewSetsDocument } from '../../generated/graphql.js';
import { TextLink } from '../../parts/link.js';
import { ListPage, useCursor } from '../../parts/list-page.js';
import { StatusBadge } from '../../parts/status-badge.js';
import { pathOf } from '../../paths.js';

export default function ViewSets(): ReactNode {
  const { viewSets } = useApi(ViewSetsDocument, useCursor(), {
    isChanging: (result) => result.viewSets.nodes.some(({ status }) => status === 'BUILDING'),
  });
  return (
    <ListPage
      title="View sets"
      about="Published recommendations, with their rows, under the names that app servers follow."
      icon={Boxes}
      whenEmpty="Open a search that has ended, and choose Publish."
      next={{ label: 'Choose a search to publish', path: '/searches' }}
      page={viewSets}
      columns={[
        {
          title: 'View set',
          wraps: true,
          cell: (viewSet) => <TextLink to={pathOf('view-sets', viewSet)}>{viewSet.name}</TextLink>,
        },
        { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        { title: 'Version', alignsRight: true, cell: ({ version }) => figure(version) },
        { title: 'Made', alignsRight: true, cell: ({ builtAt }) => moment(builtAt) },
      ]}
    />
  );
}

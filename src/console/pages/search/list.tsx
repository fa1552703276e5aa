import { Button } from '@mantine/core';
import { Telescope } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useApi } from '../../api/use-api.js';
import { figure, moment, NO_FIGURE, percent } from '../../format.js';
import { SearchesDocument } from '../../generated/graphql.js';
import { TextLink } from '../../parts/link.js';
import { ListPage, useCursor } from '../../parts/list-page.js';
import { StatusBadge } from '../../parts/status-badge.js';
import { pathOf } from '../../paths.js';
import { isUnderWay, titleOf } from './wording.js';

export default function Searches(): ReactNode {
  const { searches } = useApi(SearchesDocument, useCursor(), {
    isChanging: (result) => result.searches.nodes.some(isUnderWay),
  });
  return (
    <ListPage
      title="Searches"
      about="Each looks for the views that answer one workload most cheaply, and ends with a recommendation."
      icon={Telescope}
      whenEmpty="Drop your data and your queries on one page, and a search finds the views that answer them."
      next={{ label: 'Start a search', path: '/new' }}
      actions={
        searches.nodes.length > 1 && (
          <Button variant="default" component={Link} to="/compare">
            Compare two
          </Button>
        )
      }
      page={searches}
      columns={[
        {
          title: 'Search',
          wraps: true,
          cell: (search) => <TextLink to={pathOf('searches', search)}>{titleOf(search)}</TextLink>,
        },
        { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        { title: 'Source', wraps: true, cell: ({ source }) => source.name },
        { title: 'Est. cost', alignsRight: true, cell: ({ bestCost }) => figure(bestCost) },
        {
          title: 'Cost saved',
          alignsRight: true,
          cell: ({ bestCost, initialCost }) =>
            bestCost !== null && initialCost ? percent(1 - bestCost / initialCost) : NO_FIGURE,
        },
        { title: 'Started', alignsRight: true, cell: ({ createdAt }) => moment(createdAt) },
      ]}
    />
  );
}

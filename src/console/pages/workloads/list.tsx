import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { figure, moment } from '../../format.js';
import { WorkloadsDocument } from '../../generated/graphql.js';
import { TextLink } from '../../parts/link.js';
import { ListPage, useCursor } from '../../parts/list-page.js';
import { pathOf } from '../../paths.js';

export default function Workloads(): ReactNode {
  return (
    <ListPage
      title="Workloads"
      about="The queries that an application runs, each with a weight."
      icon={FileCode}
      whenEmpty="Drop a folder of .rq files or a query log, or write the queries here."
      next={{ label: 'Add a workload', path: '/workloads/new' }}
      page={useApi(WorkloadsDocument, useCursor()).workloads}
      columns={[
        {
          title: 'Workload',
          wraps: true,
          cell: (workload) => <TextLink to={pathOf('workloads', workload)}>{workload.name}</TextLink>,
        },
        { title: 'Queries', alignsRight: true, cell: ({ queryCount }) => figure(queryCount) },
        { title: 'Added', alignsRight: true, cell: ({ createdAt }) => moment(createdAt) },
      ]}
    />
  );
}

import { Database } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { figure, moment } from '../../format.js';
import { SourcesDocument } from '../../generated/graphql.js';
import { SOURCE_KINDS } from '../../inputs/source-draft.js';
import { TextLink } from '../../parts/link.js';
import { ListPage, useCursor } from '../../parts/list-page.js';
import { pathOf } from '../../paths.js';

export default function Sources(): ReactNode {
  return (
    <ListPage
      title="Sources"
      about="The RDF data from which the views get their rows."
      icon={Database}
      whenEmpty="Upload RDF files, or name a SPARQL endpoint or a table of triples in PostgreSQL."
      next={{ label: 'Add a source', path: '/sources/new' }}
      page={useApi(SourcesDocument, useCursor()).sources}
      columns={[
        {
          title: 'Source',
          wraps: true,
          cell: (source) => <TextLink to={pathOf('sources', source)}>{source.name}</TextLink>,
        },
        { title: 'Kind', cell: ({ kind }) => SOURCE_KINDS[kind] },
        { title: 'Triples', alignsRight: true, cell: ({ tripleCount }) => figure(tripleCount) },
        { title: 'Changed', alignsRight: true, cell: ({ updatedAt }) => moment(updatedAt) },
      ]}
    />
  );
}

import { Network } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { figure, moment } from '../../format.js';
import { SchemasDocument } from '../../generated/graphql.js';
import { TextLink } from '../../parts/link.js';
import { ListPage, useCursor } from '../../parts/list-page.js';
import { pathOf } from '../../paths.js';

export default function Schemas(): ReactNode {
  return (
    <ListPage
      title="Schemas"
      about="The RDFS and OWL statements from which answers are inferred."
      icon={Network}
      whenEmpty="A schema is optional. Add one, and see what it adds to any query."
      next={{ label: 'Add a schema', path: '/schemas/new' }}
      page={useApi(SchemasDocument, useCursor()).schemas}
      columns={[
        {
          title: 'Schema',
          wraps: true,
          cell: (schema) => <TextLink to={pathOf('schemas', schema)}>{schema.name}</TextLink>,
        },
        { title: 'Entailment', cell: ({ entailment }) => entailment },
        { title: 'Statements', alignsRight: true, cell: ({ statements }) => figure(statements.count) },
        { title: 'Added', alignsRight: true, cell: ({ createdAt }) => moment(createdAt) },
      ]}
    />
  );
}

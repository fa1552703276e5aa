import { Database } from 'lucide-react';
import type { ReactNode } from 'react';
import { found, useApi } from '../../api/use-api.js';
import { CodeBlock } from '../../code/code-block.js';
import { SqlScriptDocument } from '../../generated/graphql.js';
import { Notice } from '../../parts/notice.js';
import { Section } from '../../parts/page.js';

export default function Sql({ id }: { id: string }): ReactNode {
  const { sqlScript } = found(useApi(SqlScriptDocument, { id }, { isFixed: true }).node, 'recommendation');
  if (!sqlScript) {
    return <Notice icon={Database} title="There is no SQL for an endpoint" text="Each view's SPARQL is under Views." />;
  }
  return (
    <Section
      title="The views in PostgreSQL"
      about="Run this with psql on the source's database. It makes materialized views with their indexes, and runs each rewriting."
    >
      <CodeBlock label="Script" language="sql" text={sqlScript} />
    </Section>
  );
}

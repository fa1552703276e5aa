import { type ReactNode, use } from 'react';
import { GRAPHQL_URL } from '../../api/request.js';
import { ViewerContext } from '../../api/viewer.js';
import { CodeBlock } from '../../code/code-block.js';
import type { QueryForm, ShownViewSetFragment } from '../../generated/graphql.js';
import { Section } from '../../parts/page.js';

const METHODS: Record<QueryForm, string> = {
  SELECT: 'select',
  ASK: 'ask',
  CONSTRUCT: 'construct',
  DESCRIBE: 'construct',
};

function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function clientLines({ name, queries: [query] }: ShownViewSetFragment, needsToken: boolean): string {
  const quote = JSON.stringify;
  const values = query.parameters.map((parameter) => `${quote(parameter)}: "<https://example.org/value>"`);
  return [
    'import { connect } from "viewsmith/client";',
    '',
    'const views = await connect({',
    `  url: ${quote(GRAPHQL_URL)},`,
    `  viewSet: ${quote(name)},`,
    ...(needsToken ? ['  token: process.env.VIEWSMITH_TOKEN,'] : []),
    '  onError: (error) => console.error(error.message),',
    '});',
    '',
    `const answer = views.${METHODS[query.form]}(${quote(query.name)}${values.length > 0 ? `, { ${values.join(', ')} }` : ''});`,
  ].join('\n');
}

export default function Connect({ viewSet }: { viewSet: ShownViewSetFragment }): ReactNode {
  const needsToken = use(ViewerContext)?.tokensRequired ?? false;
  const target = `--server ${shellWord(location.origin)} --view-set=${shellWord(viewSet.name)}`;
  const token = needsToken ? " Put a reader's token in VIEWSMITH_TOKEN." : '';
  return (
    <>
      <Section
        title="In a Node.js app server"
        about={`With the package viewsmith installed, connect once. Queries are then answered in your own process, and new versions arrive in the background.${token}`}
      >
        <CodeBlock label="Connect and ask" language="typescript" text={clientLines(viewSet, needsToken)} />
        <CodeBlock
          label="Write TypeScript types for the queries"
          language="shell"
          text={`npx viewsmith types ${target} --out queries.ts`}
        />
      </Section>
      <Section
        title="In any other language"
        about="Run a SPARQL endpoint beside your application. It follows the view set in the same way."
      >
        <CodeBlock label="Start the endpoint" language="shell" text={`npx viewsmith edge ${target}`} />
      </Section>
    </>
  );
}

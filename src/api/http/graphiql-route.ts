import type { Settings } from '../../service/settings.js';
import { GRAPHQL_PATH } from './respond.js';
import type { OpenRoute } from './route.js';

const FIRST_QUERY = `{
  searches(first: 1) {
    nodes {
      status
      recommendation {
        relativeCostReduction
        views { name columns sparql estimatedRows }
        rewritings { query { name } text }
      }
    }
  }
}
`;

const TOKEN_PROMPT = {
  defaultQuery: `# Put your token after "Bearer" in the Headers tab below.\n${FIRST_QUERY}`,
  defaultHeaders: '{ "Authorization": "Bearer " }',
  defaultEditorToolsVisibility: 'headers',
  shouldPersistHeaders: false,
} as const;

export function graphiqlRoute({ adminToken }: Settings): OpenRoute {
  let page: Buffer | undefined;
  return {
    name: 'graphiql',
    needs: 'NOTHING',
    path: new RegExp(`^${GRAPHQL_PATH}$`),
    methods: ['GET'],
    takes: ({ method, headers }) => method === 'GET' && /text\/html/.test(headers.accept ?? ''),
    async handle({ response }): Promise<void> {
      // The page carries all its scripts, 9 MB of them, which are loaded only if someone asks for it.
      const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
      const options = { title: 'Viewsmith', defaultQuery: FIRST_QUERY, ...(adminToken && TOKEN_PROMPT) };
      page ??= Buffer.from(renderGraphiQL(options));
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(page);
    },
  };
}

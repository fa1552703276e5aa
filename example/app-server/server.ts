// A bicycle shop's app server, over the view set that `viewsmith serve --demo` builds. docs/app-servers.md explains it.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { connect } from 'viewsmith/client';
import type { Queries } from './generated/queries.js';

const {
  VIEWSMITH_URL = 'http://127.0.0.1:4000/graphql',
  VIEWSMITH_TOKEN,
  COPY_DIR = 'view-copies',
  PORT = '3000',
} = process.env;

const views = await connect<Queries>({
  url: VIEWSMITH_URL,
  viewSet: 'example',
  token: VIEWSMITH_TOKEN,
  copyDir: COPY_DIR,
  onError: ({ code, message }) => console.error(`${code}: ${message}`),
});
views.on('version', ({ version, via, bytes }) => console.log(`Version ${version} arrived: ${bytes} bytes of ${via}`));

function bicycles(): string[] {
  return views
    .select('bicycles')
    .map(({ name }) => name.value)
    .sort();
}

/** No `await` stands between the two queries, so both are answered from one version. */
function parts(): object[] {
  const brakes = new Set(views.select('brake-places').map(({ brake }) => brake.value));
  return views.select('stocked-parts').map(({ part, price, place }) => ({
    part: part.value,
    price: Number(price.value),
    place: place.value,
    isBrake: brakes.has(part.value),
  }));
}

const routes = new Map<string, () => unknown>([
  ['/bicycles', bicycles],
  ['/parts', parts],
  // Status 200 even while the service is down: this server can still answer. Raise the alarm on staleSeconds.
  ['/health', () => views.status()],
]);

function answer(path: string): [status: number, body: unknown] {
  const route = routes.get(path);
  if (!route) return [404, { error: `The routes are ${[...routes.keys()].join(', ')}.` }];
  try {
    return [200, route()];
  } catch (error) {
    // A new version may lack a query that this code still asks for.
    console.error(error);
    return [500, { error: 'The query failed.' }];
  }
}

const server = createServer(({ url = '' }, response) => {
  const [status, body] = answer(url.split('?')[0]);
  response.writeHead(status, { 'content-type': 'application/json', 'x-views-version': views.version });
  response.end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(PORT), '127.0.0.1', () => {
  console.log(`Serving version ${views.version} at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(() => views.close()));

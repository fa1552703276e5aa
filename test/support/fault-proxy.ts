import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

function kindOf(url) {
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  if (pathname === '/graphql') return 'graphql';
  if (searchParams.has('since')) return 'changes';
  return pathname.endsWith('.views') ? 'snapshot' : 'other';
}

/**
 * A reverse proxy on loopback. It keeps the Host header, so the URLs that the service gives lead through it too.
 * A function in `faults`, under 'graphql', 'changes', 'snapshot' or 'other', answers such requests in its place.
 */
export async function startFaultProxy(serviceUrl) {
  const passing = new Set();
  const server = createServer((request, response) => {
    const kind = kindOf(request.url);
    const seen = { kind, url: request.url, headers: request.headers, at: performance.now(), reply: [] };
    proxy.requests.push(seen);
    const upstream = async () => {
      const { hostname, port } = new URL(proxy.target);
      const { method, url: path, headers } = request;
      const outgoing = send({ hostname, port, method, path, headers, agent: false });
      outgoing.on('error', () => response.destroy());
      response.on('close', () => outgoing.destroy());
      const [reply] = await once(request.pipe(outgoing), 'response');
      return reply.on('error', () => response.destroy());
    };
    const pass = async () => {
      const reply = await upstream();
      passing.add(reply);
      response.on('close', () => passing.delete(reply));
      reply.pipe(response.writeHead(reply.statusCode, reply.headers));
      reply.on('data', (chunk) => seen.reply.push(chunk));
    };
    /** The body that the service answers with, unpacked. */
    const content = async () => {
      const reply = await upstream();
      const bytes = await buffer(reply);
      return reply.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes;
    };
    const answer = async () => (proxy.faults[kind] ?? pass)({ request, response, pass, content });
    answer().catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const proxy = {
    origin,
    url: `${origin}/graphql`,
    target: serviceUrl,
    faults: {},
    requests: [],
    requestsFor: (kind) => proxy.requests.filter((request) => request.kind === kind),
    /** Replies that are under way and have not been closed. */
    open: () => passing.size,
    cut: () => server.closeAllConnections(),
    /** The replies under way stay open, and bring nothing more. */
    silence() {
      for (const reply of passing) reply.unpipe();
    },
    /** Until `faults` is cleared. */
    goDown() {
      const drop = ({ response }) => response.destroy();
      Object.assign(proxy.faults, { graphql: drop, changes: drop, snapshot: drop });
      proxy.cut();
    },
    comeBack() {
      for (const kind of ['graphql', 'changes', 'snapshot']) delete proxy.faults[kind];
    },
    async close() {
      const closed = once(server.close(), 'close');
      proxy.cut();
      await closed;
    },
  };
  return proxy;
}

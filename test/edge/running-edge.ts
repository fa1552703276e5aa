import { pino } from 'pino';
import { startEdge } from '../../src/edge/server.js';
import { PREFIX, viewsOf } from './gallery.js';

/** An edge on a free port of loopback. `ask` takes a query without its prefix. */
export async function runningEdge(options = {}) {
  const views = await viewsOf();
  const edge = await startEdge({
    ...{
      host: '127.0.0.1',
      port: 0,
      allowedHosts: [],
      allowedOrigins: [],
      maxRows: 1000,
      timeLimitSeconds: 60,
      threads: 1,
    },
    ...{ views: () => views, logger: pino({ level: 'silent' }), ...options },
  });
  const send = async (init, search = '') => {
    const response = await fetch(edge.url + search, init);
    return { status: response.status, headers: Object.fromEntries(response.headers), text: await response.text() };
  };
  const ask = (query, accept = 'text/tab-separated-values, text/turtle', init = {}) =>
    send({ method: 'POST', headers: { accept }, body: new URLSearchParams({ query: PREFIX + query }), ...init });
  return { ...edge, send, ask };
}

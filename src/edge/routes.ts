import type { Logger } from 'pino';
import type { Exchange } from '../http/exchange.js';
import { sendText } from '../http/send-text.js';
import { type Access, admit } from './access.js';
import { type QueryRoute, serveQuery } from './query-route.js';
import { Refusal } from './refusal.js';

export const SPARQL_PATH = '/sparql';
const HEALTH_PATH = '/health';

const METHODS = new Map([
  [SPARQL_PATH, ['GET', 'HEAD', 'POST', 'OPTIONS']],
  [HEALTH_PATH, ['GET', 'HEAD', 'OPTIONS']],
]);

export interface Routes extends QueryRoute {
  readonly access: Access;
  readonly logger: Logger;
  health(): { readonly status: 'ok' | 'unavailable' };
}

async function dispatch(exchange: Exchange, routes: Routes): Promise<void> {
  const { request, response } = exchange;
  const origin = admit(request.headers, routes.access);
  if (origin) {
    response.setHeader('access-control-allow-origin', origin);
    response.setHeader(
      'access-control-expose-headers',
      'Viewsmith-Answered-By, Viewsmith-Passed-Through, Viewsmith-Query, Viewsmith-Version',
    );
  }
  const { url = '' } = request;
  const [path] = url.split('?', 1);
  const search = url.slice(path.length + 1);
  const methods = METHODS.get(path);
  if (!methods)
    throw new Refusal(404, `There is nothing here. Queries go to ${SPARQL_PATH}, probes to ${HEALTH_PATH}.`);
  const allow = methods.join(', ');
  if (!methods.includes(request.method ?? ''))
    throw new Refusal(405, `The methods of ${path} are ${allow}.`, { allow });
  if (request.method === 'OPTIONS') {
    const preflight = {
      'access-control-allow-methods': allow,
      'access-control-allow-headers': 'Accept, Authorization, Content-Type',
      'access-control-max-age': '600',
    };
    response.writeHead(204, { allow, ...(origin && preflight) }).end();
  } else if (path === HEALTH_PATH) {
    const report = routes.health();
    const headers = { 'content-type': 'application/json' };
    sendText(exchange, report.status === 'ok' ? 200 : 503, `${JSON.stringify(report)}\n`, headers);
  } else {
    await serveQuery(exchange, search, routes);
  }
}

/** Never rejects. Errors are plain text, which SPARQL clients show as it is. */
export async function serve(exchange: Exchange, routes: Routes): Promise<void> {
  const { request, response } = exchange;
  response.setHeader('vary', 'Accept, Origin');
  response.setHeader('cache-control', 'no-store');
  response.setHeader('x-content-type-options', 'nosniff');
  try {
    await dispatch(exchange, routes);
  } catch (error) {
    if (request.socket.destroyed) return;
    if (!(error instanceof Refusal)) routes.logger.error({ err: error }, 'A request failed');
    else routes.logger[error.status >= 500 ? 'warn' : 'debug']({ status: error.status }, error.message);
    if (response.headersSent) return void response.destroy();
    const { status, message, headers } =
      error instanceof Refusal ? error : new Refusal(500, 'The edge failed. Its log has the cause.');
    sendText(exchange, status, `${message}\n`, { ...headers, 'content-type': 'text/plain; charset=utf-8' });
  }
}

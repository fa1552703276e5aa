import { InputError } from '../../rdf/input-error.js';
import type { Service } from '../../service/service.js';
import { LOCAL_TEAM_ID } from '../../service/teams.js';
import type { Context } from '../context.js';
import { INTERNAL_ERROR } from '../mask-error.js';
import { changesRoute } from './changes-route.js';
import { dataRoute } from './data-route.js';
import { GRAPHQL_PATH, graphqlRoute } from './graphql-route.js';
import { foreignCause } from './local-only.js';
import { logRoute } from './log-route.js';
import { type Exchange, refuse, refuseInput } from './respond.js';
import type { Route } from './route.js';
import { snapshotRoute } from './snapshot-route.js';

function contextOf(service: Service, { request, response }: Exchange): Context {
  const closed = new AbortController();
  response.once('close', () => closed.abort());
  return { service, teamId: LOCAL_TEAM_ID, origin: `http://${request.headers.host}`, closed: closed.signal };
}

async function dispatch(service: Service, routes: readonly Route[], exchange: Exchange): Promise<void> {
  const { headers, method = '', url = '' } = exchange.request;
  const cause = foreignCause(headers);
  if (cause) return refuse(exchange, 403, { code: 'FORBIDDEN', message: cause });

  const [path] = url.split('?');
  for (const route of routes) {
    const match = route.path.exec(path);
    if (!match) continue;
    if (route.methods.includes(method)) return route.handle(exchange, contextOf(service, exchange), match.slice(1));
    const message = `This URL takes ${route.methods.join(' and ')}, not ${method}.`;
    return refuse(exchange, 405, { code: 'METHOD_NOT_ALLOWED', message }, { allow: route.methods.join(', ') });
  }
  throw new InputError('NOT_FOUND', `There is nothing at this URL. The API is at ${GRAPHQL_PATH}.`);
}

/** The function that answers every request. It never rejects. */
export function createRouter(service: Service): (exchange: Exchange) => Promise<void> {
  const routes = [graphqlRoute(service.logger), dataRoute, logRoute, snapshotRoute, changesRoute];
  return async (exchange: Exchange): Promise<void> => {
    const { request, response } = exchange;
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('x-frame-options', 'DENY');
    try {
      await dispatch(service, routes, exchange);
    } catch (error) {
      const facts = { err: error, method: request.method, path: request.url?.split('?')[0] };
      if (error instanceof InputError) return refuseInput(exchange, error);
      if (request.readableAborted || response.destroyed) return service.logger.debug(facts, 'A request was broken off');
      service.logger.error(facts, 'A request failed');
      if (response.headersSent) response.destroy();
      else refuse(exchange, 500, INTERNAL_ERROR);
    }
  };
}

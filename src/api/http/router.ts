import type { Exchange } from '../../http/exchange.js';
import { InputError } from '../../rdf/input-error.js';
import { bearerToken, requireRank } from '../access/caller.js';
import { stopping } from '../access/denial.js';
import type { Gate } from '../access/gate.js';
import { allowOrigin, answerPreflight, isPreflight } from './cors.js';
import { logFailure, RequestLog, SUBSCRIPTION_ROUTE } from './request-log.js';
import { GRAPHQL_PATH, pathOf, refusalOf, refuse } from './respond.js';
import type { OpenRoute, Route } from './route.js';

type AnyRoute = OpenRoute | Route;

/** What nginx logs for a caller who left before the answer. */
const BROKEN_OFF = 499;

interface Visit extends Exchange {
  readonly log: RequestLog;
  readonly closed: AbortSignal;
}

function refuseMethod(visit: Visit, { methods }: AnyRoute): void {
  const message = `This URL takes ${methods.join(' and ')}, not ${visit.request.method}.`;
  refuse(visit, { status: 405, code: 'METHOD_NOT_ALLOWED', message, headers: { allow: methods.join(', ') } });
}

async function dispatch(gate: Gate, routes: readonly AnyRoute[], visit: Visit): Promise<void> {
  const { request, log, closed } = visit;
  const path = pathOf(request);
  const route = routes.find((route) => route.path.test(path) && (route.takes?.(request) ?? true));
  const captures = route?.path.exec(path)?.slice(1) ?? [];
  const takesMethod = route?.methods.includes(request.method ?? '');
  log.route = route?.name ?? log.route;
  gate.checkProvenance(request);
  // A browser sends no token with it.
  if (route && isPreflight(visit)) return answerPreflight(visit, route.methods);

  const isProbe = route?.needs === 'NOTHING' && route.isProbe;
  if (gate.drain.begun.aborted && !isProbe) throw stopping();
  if (route?.needs === 'NOTHING') {
    if (!isProbe) await gate.countAnonymous(request);
    return takesMethod ? route.handle(visit, captures) : refuseMethod(visit, route);
  }

  const caller = await gate.admit(request, bearerToken(request.headers.authorization));
  log.caller = caller;
  if (!route) throw new InputError('NOT_FOUND', `There is nothing at this URL. The API is at ${GRAPHQL_PATH}.`);
  if (!takesMethod) return refuseMethod(visit, route);
  requireRank(caller, route.needs, `${request.method} ${path}`);
  // A body can be kept coming for hours, and must not take effect after its token's end.
  gate.revocations.watch(caller, () => request.complete || request.destroy(), closed);
  return route.handle(
    visit,
    gate.contextOf(request, { caller, closed, logger: log.logger, transport: 'sse' }),
    captures,
  );
}

function answerFailure(visit: Visit, error: unknown): void {
  const { request, response, log } = visit;
  const refusal = refusalOf(error);
  if (refusal.status === 500) {
    if (request.readableAborted || response.destroyed) return;
    logFailure(log.logger, error, 'A request failed', { route: log.route });
  }
  if (response.headersSent) response.destroy();
  else refuse(visit, refusal);
}

/** The function that answers every request. */
export function createRouter(gate: Gate, routes: readonly AnyRoute[]): (exchange: Exchange) => void {
  async function answer(exchange: Exchange): Promise<void> {
    const { request, response } = exchange;
    const log = new RequestLog(gate.service, request);
    const closed = new AbortController();
    const sent = new Promise<void>((resolve) => {
      response.once('close', () => {
        closed.abort();
        if (response.getHeader('content-type') === 'text/event-stream') log.route = SUBSCRIPTION_ROUTE;
        log.end(response.headersSent ? response.statusCode : BROKEN_OFF);
        resolve();
      });
    });
    response.setHeader('x-request-id', log.id);
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('x-frame-options', 'DENY');
    response.setHeader('cache-control', 'no-store');
    allowOrigin(exchange, gate.service.settings);
    const visit = { request, response, log, closed: closed.signal };
    await dispatch(gate, routes, visit).catch((error) => answerFailure(visit, error));
    // A refusal stays open while its client goes on sending, which is nothing to wait for.
    if (response.writableEnded) await sent;
  }
  return (exchange) => gate.drain.waitFor(answer(exchange));
}

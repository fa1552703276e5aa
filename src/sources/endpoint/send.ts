import { Agent, buildConnector, fetch } from 'undici';
import { ForbiddenSource, type SourceGuard } from '../guard/source-guard.js';
import { EndpointError } from './endpoint-error.js';
import { displayUrl, type Endpoint, isHttp } from './settings.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/** An endpoint's open connections. They close by themselves soon after their last use. */
const agents = new WeakMap<Endpoint, Agent>();

/** Every new connection passes the guard, and a kept one has passed it. */
function guardedConnector(guard: SourceGuard): buildConnector.connector {
  return (options, done): void => {
    const port = Number(options.port || (options.protocol === 'https:' ? 443 : 80));
    guard
      .lookupFor({ host: options.hostname, port })
      .then((lookup) => buildConnector({ lookup })(options, done))
      .catch((error) => done(error, null));
  };
}

function agentOf(endpoint: Endpoint): Agent {
  const agent = agents.get(endpoint) ?? new Agent({ connect: endpoint.guard && guardedConnector(endpoint.guard) });
  agents.set(endpoint, agent);
  return agent;
}

/**
 * The one function that opens connections. It follows redirects itself, because fetch would turn a POST into a GET
 * and lose the query. Credentials go to the endpoint's own origin alone. `search` is added to what follows
 * the question mark of the endpoint's URL.
 */
export async function send(endpoint: Endpoint, request: RequestInit, search = ''): Promise<Response> {
  const { authorization } = endpoint;
  const start = new URL(endpoint.url);
  if (search) start.search += `${start.search && '&'}${search}`;
  const refusal = (cause: string): EndpointError =>
    new EndpointError('fatal', `The endpoint ${displayUrl(start)} redirects ${cause}.`);
  for (let url = start, redirects = 0; ; redirects++) {
    const headers = new Headers(request.headers);
    if (authorization && url.origin === start.origin) headers.set('authorization', authorization);
    const init = { ...request, headers: [...headers], redirect: 'manual', dispatcher: agentOf(endpoint) };
    const response = await fetch(url, init as Parameters<typeof fetch>[1]).catch((error: Error) => {
      if (!(error.cause instanceof ForbiddenSource)) throw error;
      if (redirects === 0) throw new EndpointError('fatal', error.cause.message);
      throw refusal(`to a place that is refused. ${endpoint.redact(error.cause.message).replace(/\.$/, '')}`);
    });
    const location = response.headers.get('location');
    if (location === null || !REDIRECTS.includes(response.status)) return response as unknown as Response;
    await response.body?.cancel();
    const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
    if (!next || !isHttp(next)) throw refusal('to something that is not an HTTP URL');
    if (url.protocol === 'https:' && next.protocol === 'http:') throw refusal(`to ${displayUrl(next)}, without TLS`);
    if (redirects === MAX_REDIRECTS) throw refusal(`more than ${MAX_REDIRECTS} times, last to ${displayUrl(next)}`);
    url = Object.assign(next, { username: '', password: '' });
  }
}

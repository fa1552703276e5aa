import type { Exchange } from '../../http/exchange.js';
import type { Settings } from '../../service/settings.js';

const EXPOSED_HEADERS = 'Content-Encoding, ETag, Retry-After, WWW-Authenticate, X-Request-Id';

/** The longest that Chromium keeps a preflight's answer. */
const PREFLIGHT_SECONDS = 7_200;

/** Lets a listed origin read the answer, be it a refusal. */
export function allowOrigin({ request, response }: Exchange, { allowedOrigins }: Settings): void {
  if (allowedOrigins.length === 0) return;
  response.setHeader('vary', 'Origin');
  const { origin = '' } = request.headers;
  if (!allowedOrigins.includes(origin)) return;
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-expose-headers', EXPOSED_HEADERS);
}

export function isPreflight({ request: { method, headers } }: Exchange): boolean {
  return method === 'OPTIONS' && 'origin' in headers && 'access-control-request-method' in headers;
}

/** Any header is allowed, since GraphQL clients and tracers add their own. */
export function answerPreflight({ request, response }: Exchange, methods: readonly string[]): void {
  response.writeHead(204, {
    'access-control-allow-methods': methods.join(', '),
    'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
    'access-control-max-age': `${PREFLIGHT_SECONDS}`,
    vary: 'Origin, Access-Control-Request-Headers',
  });
  response.end();
}

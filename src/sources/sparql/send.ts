import { EndpointError } from './endpoint-error.js';
import { displayUrl, type Endpoint, isHttp } from './settings.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/**
 * The one function that opens connections. It follows redirects itself, because fetch would turn a POST into a GET
 * and lose the query. Credentials go to the endpoint's own origin alone.
 */
export async function send({ url: start, authorization }: Endpoint, request: RequestInit): Promise<Response> {
  const refusal = (cause: string): EndpointError =>
    new EndpointError('fatal', `The endpoint ${displayUrl(start)} redirects ${cause}.`);
  for (let url = start, redirects = 0; ; redirects++) {
    const headers = new Headers(request.headers);
    if (authorization && url.origin === start.origin) headers.set('authorization', authorization);
    const response = await fetch(url, { ...request, headers, redirect: 'manual' });
    const location = response.headers.get('location');
    if (location === null || !REDIRECTS.includes(response.status)) return response;
    await response.body?.cancel();
    const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
    if (!next || !isHttp(next)) throw refusal('to something that is not an HTTP URL');
    if (url.protocol === 'https:' && next.protocol === 'http:') throw refusal(`to ${displayUrl(next)}, without TLS`);
    if (redirects === MAX_REDIRECTS) throw refusal(`more than ${MAX_REDIRECTS} times, last to ${displayUrl(next)}`);
    url = Object.assign(next, { username: '', password: '' });
  }
}

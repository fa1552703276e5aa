import type { IncomingHttpHeaders } from 'node:http';
import type { Exchange } from '../../http/exchange.js';
import type { Settings } from '../../service/settings.js';
import type { Encoding } from '../../service/versions/version.js';

/** Gzip if `Accept-Encoding` allows it (RFC 9110, 12.5.3). */
export function chosenEncoding({ 'accept-encoding': accepted = '' }: IncomingHttpHeaders): Encoding {
  const weights = new Map(
    `${accepted}`.split(',').map((item) => {
      const [coding, weight = 'q=1'] = item.toLowerCase().replaceAll(/\s/g, '').split(';');
      return [coding, Number(weight.slice(2))];
    }),
  );
  return (weights.get('gzip') ?? weights.get('x-gzip') ?? weights.get('*') ?? 0) > 0 ? 'gzip' : 'identity';
}

/** For a URL whose content never changes. `name` stands for that content, and `read` runs only if it must be sent. */
export async function sendImmutable(
  { request, response }: Exchange,
  { adminToken }: Settings,
  name: string,
  encoding: Encoding,
  read: () => Promise<Uint8Array>,
): Promise<void> {
  const isCompressed = encoding === 'gzip';
  const etag = isCompressed ? `"${name}-gzip"` : `"${name}"`;
  // A shared cache would hand the file to anyone, and a browser's to the next token that is used in it.
  const [audience, varies] = adminToken ? ['private', 'Accept-Encoding, Authorization'] : ['public', 'Accept-Encoding'];
  const vary = [response.getHeader('vary'), varies].filter(Boolean).join(', ');
  const caching = { etag, vary, 'cache-control': `${audience}, max-age=31536000, immutable` };
  const known = request.headers['if-none-match'];
  if (known === '*' || known?.includes(etag)) {
    response.writeHead(304, caching).end();
    return;
  }
  const bytes = await read();
  response.writeHead(200, {
    ...caching,
    ...(isCompressed && { 'content-encoding': 'gzip' }),
    'content-type': 'application/octet-stream',
    'content-length': bytes.length,
  });
  response.end(bytes);
}

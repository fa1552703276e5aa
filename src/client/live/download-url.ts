import type { Settings } from './options.js';

function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** The service builds its URLs from what reaches it, and knows neither of a proxy's own name nor of its TLS. */
function ignoresProxy(announced: URL, service: URL): boolean {
  if (isLoopback(announced) && !isLoopback(service)) return true;
  return announced.hostname === service.hostname && announced.protocol === 'http:' && service.protocol === 'https:';
}

/** Where to fetch what the service announced. */
export function downloadUrl(text: string, { url, downloadFrom }: Pick<Settings, 'url' | 'downloadFrom'>): URL {
  const announced = new URL(text, url);
  const base = downloadFrom ?? (ignoresProxy(announced, url) ? new URL('.', url) : undefined);
  if (!base) return announced;
  return new URL(base.origin + base.pathname.replace(/\/$/, '') + announced.pathname + announced.search);
}

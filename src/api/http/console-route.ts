import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError } from '../../rdf/input-error.js';
import { chosenEncoding } from './immutable-file.js';
import type { OpenRoute } from './route.js';

/** The same place from src/ and from dist/. */
const BUILT = new URL('../../../dist/console/', import.meta.url);

const MEDIA_TYPES: Partial<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

function policy(styleNonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${styleNonce}'`,
    // The editor draws its marks with images that are written into its styles.
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

async function readBuilt(path: string, ifMissing: string): Promise<Buffer> {
  try {
    return await readFile(new URL(path, BUILT));
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? new InputError('NOT_FOUND', ifMissing) : error;
  }
}

const NO_ASSET = 'The console has no such file. Load its page again.';
const assets = new Map<string, Record<'identity' | 'gzip', Buffer>>();

async function readAsset(name: string): Promise<Record<'identity' | 'gzip', Buffer>> {
  const known = assets.get(name);
  if (known) return known;
  const identity = await readBuilt(`assets/${name}`, NO_ASSET);
  const asset = { identity, gzip: await promisify(gzip)(identity) };
  assets.set(name, asset);
  return asset;
}

/** An asset's name holds a hash of its content. */
export const consoleAssetRoute: OpenRoute = {
  name: 'console asset',
  path: /^\/console\/assets\/(.*)$/,
  methods: ['GET', 'HEAD'],
  needs: 'NOTHING',
  async handle({ request, response }, [name]): Promise<void> {
    // No slash, escape or second dot gets through, so the name cannot lead out of the folder.
    const mediaType = /^[\w-]{1,200}\.\w+$/.test(name) && MEDIA_TYPES[extname(name)];
    if (!mediaType) throw new InputError('NOT_FOUND', NO_ASSET);
    const encoding = chosenEncoding(request.headers);
    const bytes = (await readAsset(name))[encoding];
    response.writeHead(200, {
      'content-type': mediaType,
      'content-length': bytes.length,
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'Accept-Encoding',
      ...(encoding === 'gzip' && { 'content-encoding': 'gzip' }),
    });
    response.end(bytes);
  },
};

/** One page for every address of the console, whose script then reads the address. */
export const consolePageRoute: OpenRoute = {
  name: 'console',
  path: /^\/(?:console(?:\/.*)?)?$/,
  methods: ['GET', 'HEAD'],
  needs: 'NOTHING',
  async handle({ response }): Promise<void> {
    const template = await readBuilt('index.html', 'The console has not been built. Run `npm run build`.');
    const styleNonce = randomBytes(16).toString('base64');
    const page = Buffer.from(template.toString().replace('STYLE_NONCE', styleNonce));
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-length': page.length,
      'cache-control': 'no-store',
      'content-security-policy': policy(styleNonce),
      'referrer-policy': 'same-origin',
    });
    response.end(page);
  },
};

import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { InputError } from '../../rdf/input-error.js';
import type { ReadWarning } from '../../rdf/warning.js';
import { uploadTriples } from '../../service/sources/writes.js';
import { readUpload } from './request-body.js';
import { sendJson } from './respond.js';
import type { Route } from './route.js';

/** What HTTP clients send when they have not been told the format. */
const GENERIC_MEDIA_TYPES = new Set([
  '',
  '*/*',
  'application/gzip',
  'application/octet-stream',
  'application/x-gzip',
  'application/x-www-form-urlencoded',
  'text/plain',
]);

export function dataPath(sourceId: string): string {
  return `/sources/${sourceId}/data`;
}

function statedMediaType(headers: IncomingHttpHeaders): string | undefined {
  const mediaType = (headers['content-type'] ?? '').split(';')[0].trim().toLowerCase();
  return GENERIC_MEDIA_TYPES.has(mediaType) ? undefined : mediaType;
}

function allowsIllFormedIris({ url = '' }: IncomingMessage): boolean {
  const choice = new URLSearchParams(url.split('?')[1]).get('illFormedIris') ?? 'refuse';
  if (choice === 'allow' || choice === 'refuse') return choice === 'allow';
  throw new InputError('INVALID_VALUE', `illFormedIris is allow or refuse, not ${JSON.stringify(choice)}.`);
}

/** The two writes of the Graph Store Protocol. */
export const dataRoute: Route = {
  name: 'data',
  needs: 'WRITER',
  path: /^\/sources\/(\d+)\/data$/,
  methods: ['PUT', 'POST'],
  async handle(exchange, { service, teamId }, [sourceId]): Promise<void> {
    const { request } = exchange;
    const warnings: ReadWarning[] = [];
    const { triples } = await uploadTriples(service, teamId, sourceId, readUpload(request, service.settings.limits), {
      mediaType: statedMediaType(request.headers),
      baseIri: request.headers['content-location'],
      allowIllFormedIris: allowsIllFormedIris(request),
      warn: (warning) => warnings.push(warning),
      mode: request.method === 'PUT' ? 'replace' : 'add',
    });
    sendJson(exchange, 200, warnings.length > 0 ? { triples, warnings } : { triples });
  },
};

import { once } from 'node:events';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Exchange } from '../../http/exchange.js';
import { escapeIri, excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { hasScheme, iri, type Term } from '../../rdf/term.js';
import type { ReadWarning } from '../../rdf/warning.js';
import { readGraph } from '../../service/sources/reads.js';
import { deleteGraph, uploadTriples } from '../../service/sources/writes.js';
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

const PARAMETERS = ['graph', 'default', 'illFormedIris'];

/** A misspelt `graph` that was passed over would make a PUT replace every graph. */
function parametersOf({ url = '' }: IncomingMessage): URLSearchParams {
  const parameters = new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : '');
  for (const name of parameters.keys()) {
    if (!PARAMETERS.includes(name)) {
      const known = 'Use graph=IRI, default or illFormedIris.';
      throw new InputError('INVALID_VALUE', `The parameter ${excerpt(name)} is not understood. ${known}`);
    }
    if (parameters.getAll(name).length > 1)
      throw new InputError('INVALID_VALUE', `The parameter ${name} is given twice.`);
  }
  return parameters;
}

function allowsIllFormedIris(parameters: URLSearchParams): boolean {
  const choice = parameters.get('illFormedIris') ?? 'refuse';
  if (choice === 'allow' || choice === 'refuse') return choice === 'allow';
  throw new InputError('INVALID_VALUE', `illFormedIris is allow or refuse, not ${JSON.stringify(choice)}.`);
}

/** Null is the default graph, and undefined the whole source. */
function graphIn(parameters: URLSearchParams): Term | null | undefined {
  const name = parameters.get('graph');
  if (parameters.has('default')) {
    if (name !== null) throw new InputError('INVALID_VALUE', 'Give graph=IRI or default, but not both.');
    if (parameters.get('default') !== '')
      throw new InputError('INVALID_VALUE', 'The parameter default takes no value.');
    return null;
  }
  if (name === null) return undefined;
  // Bytes that are not UTF-8 have become U+FFFD, which would make two names one.
  if (hasScheme(name) && escapeIri(name) === name && !name.includes('\uFFFD')) return iri(name);
  throw new InputError(
    'INVALID_VALUE',
    `The graph must be an absolute IRI, percent-encoded, and ${excerpt(name)} is none.`,
  );
}

/** For a reader that takes nothing more, since its download holds a connection to the database. */
const MAX_STALL_MILLISECONDS = 30_000;

/** As N-Triples, which is Turtle too. The status waits for the first triples, since a graph without any does not exist. */
async function sendGraph(
  { request, response }: Exchange,
  read: (take: (triples: readonly (readonly Term[])[]) => Promise<void>, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const type = request.headers.accept?.includes('application/n-triples') ? 'application/n-triples' : 'text/turtle';
  const gone = new AbortController();
  response.once('close', () => gone.abort());
  const begin = (): unknown =>
    response.headersSent || response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, vary: 'accept' });
  await read(async (triples) => {
    begin();
    if (response.write(triples.map((triple) => `${triple.join(' ')} .\n`).join(''))) return;
    const stall = setTimeout(() => response.destroy(), MAX_STALL_MILLISECONDS);
    await once(response, 'drain', { signal: gone.signal }).finally(() => clearTimeout(stall));
  }, gone.signal).catch((error) => {
    if (!gone.signal.aborted) throw error;
  });
  begin();
  response.end();
}

/** The Graph Store Protocol. */
export const dataRoute: Route = {
  name: 'data',
  needs: 'WRITER',
  path: /^\/sources\/(\d+)\/data$/,
  methods: ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'],
  async handle(exchange, { service, teamId }, [sourceId]): Promise<void> {
    const { request } = exchange;
    const parameters = parametersOf(request);
    const graph = graphIn(parameters);
    if (request.method !== 'PUT' && request.method !== 'POST') {
      if (graph === undefined) throw new InputError('INVALID_VALUE', `${request.method} needs graph=IRI or default.`);
      if (request.method !== 'DELETE')
        return sendGraph(exchange, (take, signal) => readGraph(service, teamId, sourceId, graph, take, signal));
      return sendJson(exchange, 200, { triples: (await deleteGraph(service, teamId, sourceId, graph)).triples });
    }
    const warnings: ReadWarning[] = [];
    const { triples } = await uploadTriples(service, teamId, sourceId, readUpload(request, service.settings.limits), {
      mediaType: statedMediaType(request.headers),
      baseIri: request.headers['content-location'],
      allowIllFormedIris: allowsIllFormedIris(parameters),
      graph,
      warn: (warning) => warnings.push(warning),
      mode: request.method === 'PUT' ? 'replace' : 'add',
    });
    sendJson(exchange, 200, warnings.length > 0 ? { triples, warnings } : { triples });
  },
};

import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { escapeIri, excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { hasScheme, iri, type Term } from '../../rdf/term.js';
import type { ReadWarning } from '../../rdf/warning.js';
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

/** The writes of the Graph Store Protocol. */
export const dataRoute: Route = {
  name: 'data',
  needs: 'WRITER',
  path: /^\/sources\/(\d+)\/data$/,
  methods: ['PUT', 'POST', 'DELETE'],
  async handle(exchange, { service, teamId }, [sourceId]): Promise<void> {
    const { request } = exchange;
    const parameters = parametersOf(request);
    const graph = graphIn(parameters);
    if (request.method === 'DELETE') {
      if (graph === undefined) throw new InputError('INVALID_VALUE', 'DELETE needs graph=IRI or default.');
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

import { setMaxListeners } from 'node:events';
import { printable } from '../../rdf/escapes.js';
import type { Warning } from '../../rdf/warning.js';
import type { Source } from '../source.js';
import { ABSENT_GRAPH } from './confine.js';
import { Connection } from './connection.js';
import { EndpointError } from './endpoint-error.js';
import { EndpointReader, LOOKS_EMPTY } from './reader.js';
import { RequestGate } from './request-gate.js';
import { type Endpoint, type EndpointSettings, resolveSettings } from './settings.js';
import { serverWarnings } from './spelling.js';

const SYSTEM_TRIPLES: Warning = {
  code: 'SYSTEM_TRIPLES',
  message: "Virtuoso's default graph is all of its graphs, its own system triples included. Name the graphs to read.",
};

/** No request outlives `work`. */
async function connected<Result>(
  endpoint: Endpoint,
  gate: RequestGate,
  signal: AbortSignal,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const ended = new AbortController();
  // Every request that waits for its turn listens.
  setMaxListeners(0, ended.signal);
  const end = (): void => ended.abort();
  signal.addEventListener('abort', end);
  try {
    return await work(new Connection(endpoint, gate, ended.signal));
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    signal.removeEventListener('abort', end);
    end();
  }
}

/** All reads of the returned source share its cap on concurrent requests, and the waits that the server asks for. */
export function endpointSource(settings: EndpointSettings): Source {
  const endpoint = resolveSettings(settings);
  const gate = new RequestGate(endpoint.maxConcurrentRequests);
  return {
    read: (work, signal) => connected(endpoint, gate, signal, (connection) => work(new EndpointReader(connection))),
  };
}

async function checkGraphs(connection: Connection): Promise<void> {
  for (const graph of connection.endpoint.graphs) {
    if (await connection.holdsTriples([graph])) continue;
    throw connection.error(
      'fatal',
      `has no triples in the graph <${printable(graph)}>, so the source looks empty there.`,
    );
  }
  const ignoresGraphs = await connection.holdsTriples([ABSENT_GRAPH]).catch((error) => {
    if (error instanceof EndpointError) return false;
    throw error;
  });
  if (ignoresGraphs) {
    throw connection.error(
      'fatal',
      'ignores default-graph-uri, so graphs cannot be chosen. Name none to read it whole.',
    );
  }
}

/** Throws an InputError with the cause unless the endpoint can be read as `settings` say. */
export async function checkEndpoint(settings: EndpointSettings, signal: AbortSignal): Promise<Warning[]> {
  const endpoint = resolveSettings(settings);
  return connected(endpoint, new RequestGate(1), signal, async (connection) => {
    if (endpoint.graphs.length > 0) {
      await checkGraphs(connection);
      return serverWarnings(connection);
    }
    const warnings = (await connection.holdsTriples()) ? [] : [LOOKS_EMPTY];
    return [...warnings, ...(connection.isVirtuoso ? [SYSTEM_TRIPLES] : []), ...serverWarnings(connection)];
  });
}

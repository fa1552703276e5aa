import { type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { InputError } from '../../rdf/input-error.js';
import { bearerToken } from '../access/caller.js';
import { stopping } from '../access/denial.js';
import type { Gate } from '../access/gate.js';
import { TeamQuota } from '../access/team-quota.js';
import type { GraphqlServer } from '../graphql/yoga.js';
import { logFailure, RequestLog } from '../http/request-log.js';
import { GRAPHQL_PATH, pathOf, type Refusal, refusalBody, refusalOf } from '../http/respond.js';
import { Session } from './session.js';

function refuseUpgrade(request: IncomingMessage, stream: Duplex, refusal: Refusal): void {
  const body = JSON.stringify(refusalBody(request, refusal));
  const framing = {
    connection: 'close',
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
  };
  const headers = Object.entries({ ...refusal.headers, ...framing }).map(([name, value]) => `${name}: ${value}\r\n`);
  const status = `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\n`;
  stream.end(`${status}${headers.join('')}\r\n${body}`, () => stream.destroy());
}

/**
 * Some HTTP clients, Java's among them, offer an upgrade to HTTP/2 with every request. Node has by now taken the
 * connection from its parser, so the request goes back to a new one without the offer.
 */
function declineUpgrade(server: Server, request: IncomingMessage, stream: Duplex, head: Buffer): void {
  const headers = Object.entries(request.headersDistinct)
    .filter(([name]) => name !== 'upgrade')
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  const text = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n${headers.join('')}\r\n`;
  stream.unshift(Buffer.concat([Buffer.from(text, 'latin1'), head]));
  server.emit('connection', stream);
}

/** Serves graphql-ws at the GraphQL URL. */
export function acceptWebSockets(server: Server, gate: Gate, graphql: GraphqlServer): void {
  const { service, drain } = gate;
  const { limits } = service.settings;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.bodyBytes, handleProtocols });
  const quota = new TeamQuota(limits, 'WebSockets');
  drain.ended.addEventListener('abort', () => {
    for (const socket of sockets.clients) socket.terminate();
  });

  async function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const log = new RequestLog(service, request);
    log.route = 'websocket';
    stream.on('error', () => stream.destroy());
    try {
      gate.checkProvenance(request);
      if (pathOf(request) !== GRAPHQL_PATH) throw new InputError('NOT_FOUND', `WebSockets go to ${GRAPHQL_PATH}.`);
      // A browser can set no header here, and sends its token in the first message.
      const { authorization } = request.headers;
      if (authorization) log.caller = await gate.admit(request, bearerToken(authorization));
      if (drain.begun.aborted) throw stopping();
      sockets.handleUpgrade(request, stream, head, (socket) => {
        log.end(101);
        new Session({ gate, graphql, quota, request, socket, logger: log.logger }).start();
      });
    } catch (error) {
      const refusal = refusalOf(error);
      if (refusal.status === 500) logFailure(log.logger, error, 'A request failed', { route: log.route });
      refuseUpgrade(request, stream, refusal);
      log.end(refusal.status);
    }
  }

  server.on('upgrade', (request, stream, head) => {
    if (request.headers.upgrade?.toLowerCase() === 'websocket') void upgrade(request, stream, head);
    else declineUpgrade(server, request, stream, head);
  });
}

import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../src/api/server.js';
import { readSettings } from '../../src/service/settings.js';
import { ApiClient } from './api.js';

/** Another server on a test's service, with settings of its own, until the test ends. */
export async function startFront({ service, token }, environment = {}, changed = {}) {
  const settings = readSettings({ VIEWSMITH_ADMIN_TOKEN: token, ...environment });
  const server = await startServer({ ...service, settings, ...changed }, { host: '127.0.0.1', port: 0 });
  onTestFinished(server.close);
  return Object.assign(new ApiClient(server.url, settings.adminToken), { close: server.close });
}

/** A WebSocket without the graphql-ws client, to do what that would not. `closed` gives the code and the reason. */
export async function openSocket(client, options = {}) {
  const socket = new WebSocket(client.socketUrl, 'graphql-transport-ws', options);
  const closed = new Promise((resolve) => socket.on('close', (code, reason) => resolve(`${code} ${reason}`)));
  await once(socket, 'open');
  socket.on('error', () => {});
  const send = (message) => socket.send(JSON.stringify(message));
  const reply = async () => JSON.parse((await once(socket, 'message'))[0]);
  const init = (payload = client.headers) => {
    send({ type: 'connection_init', payload });
    return Promise.race([reply(), closed]);
  };
  return { socket, closed, send, reply, init };
}

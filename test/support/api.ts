import { createClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import { pino } from 'pino';
import { expect } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../src/api/server.js';
import { startService } from '../../src/service/service.js';
import { readSettings } from '../../src/service/settings.js';
import { startWorker } from '../../src/service/worker.js';
import { createTestDatabase } from './database.js';

const USER_ERRORS = 'userErrors { code message path line column }';

const SEARCH_FIELDS = `id status phase stopReason error searchSeconds initialCost bestCost
  states { distinct created duplicates discarded explored } recommendation { id }`;

const VIEW_SET_FIELDS = 'id name status error version snapshotUrl snapshotBytes recommendation { id }';

/** A user's side of the API, over HTTP. */
export class ApiClient {
  constructor(
    readonly url,
    readonly token = undefined,
  ) {}

  get headers() {
    return this.token ? { authorization: `Bearer ${this.token}` } : {};
  }

  /** The same service with another token, or with none. */
  as(token) {
    return new ApiClient(this.url, token);
  }

  /** A request to any URL or path of the service. */
  fetch(url, init = {}) {
    return fetch(new URL(url, this.url), { ...init, headers: { ...this.headers, ...init.headers } });
  }

  post(query, variables = {}, headers = {}) {
    const body = JSON.stringify({ query, variables });
    return this.fetch(this.url, { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body });
  }

  /** The whole response, errors included. */
  async request(query, variables = {}) {
    return (await this.post(query, variables)).json();
  }

  async query(query, variables) {
    const { data, errors } = await this.request(query, variables);
    expect(errors).toBeUndefined();
    return data;
  }

  /** The payload of a mutation, with `selection` beside its user errors. */
  async mutate(name, input, selection) {
    const inputType = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const mutation = `mutation ($input: ${inputType}!) { ${name}(input: $input) { ${selection} ${USER_ERRORS} } }`;
    return (await this.query(mutation, { input }))[name];
  }

  /** What a mutation made. It must succeed. */
  async create(name, input, field, fields = 'id') {
    const payload = await this.mutate(name, input, `${field} { ${fields} }`);
    expect(payload.userErrors).toEqual([]);
    return payload[field];
  }

  async node(id, type, fields) {
    return (await this.query(`query ($id: ID!) { node(id: $id) { ... on ${type} { ${fields} } } }`, { id })).node;
  }

  subscribe(query, variables) {
    return createClient({ url: this.url, headers: this.headers, retryAttempts: 0 }).iterate({ query, variables });
  }

  get socketUrl() {
    return this.url.replace('http', 'ws');
  }

  /** The results of any operation over graphql-ws, on a connection that closes after them. */
  overSocket(query, variables, options = {}) {
    const settings = {
      url: this.socketUrl,
      webSocketImpl: WebSocket,
      connectionParams: this.headers,
      retryAttempts: 0,
    };
    return createSocketClient({ ...settings, ...options }).iterate({ query, variables });
  }

  /** The states of a subscription up to the first that `isLast` accepts, or to its end. */
  async follow(query, variables, isLast = () => false) {
    const states = [];
    for await (const { data, errors } of this.subscribe(query, variables)) {
      expect(errors).toBeUndefined();
      states.push(Object.values(data)[0]);
      if (isLast(states.at(-1))) break;
    }
    return states;
  }

  async upload(dataUrl, body, { method = 'PUT', headers = {} } = {}) {
    const response = await this.fetch(dataUrl, { method, headers, body, duplex: 'half' });
    return { status: response.status, ...(await response.json()) };
  }

  async source(turtle) {
    const source = await this.create('registerSource', { name: 'data' }, 'source', 'id dataUrl');
    expect(await this.upload(source.dataUrl, turtle)).toMatchObject({ status: 200 });
    return source;
  }

  /** A client with a new token of a team. */
  async member(teamId, role) {
    const { token, details } = await this.mutate('createToken', { teamId, role }, 'token details { id }');
    return Object.assign(this.as(token), { teamId, tokenId: details.id });
  }

  /** A writer of a new team. */
  async team(name) {
    return this.member((await this.create('createTeam', { name }, 'team')).id, 'WRITER');
  }

  /** Registers Turtle data, a Turtle schema and queries by name. `ids` is what `startSearch` takes. */
  async register({ data, schema, queries }) {
    const source = await this.source(data);
    const workload = { name: 'app', queries: Object.entries(queries).map(([name, sparql]) => ({ name, sparql })) };
    const documents = [{ content: schema }];
    const ids = {
      sourceId: source.id,
      workloadId: (await this.create('registerWorkload', workload, 'workload')).id,
      schemaId: schema ? (await this.create('registerSchema', { name: 'terms', documents }, 'schema')).id : null,
    };
    return { ids, dataUrl: source.dataUrl };
  }

  followSearch(id, isLast) {
    return this.follow(
      `subscription ($id: ID!) { searchProgress(searchId: $id) { ${SEARCH_FIELDS} } }`,
      { id },
      isLast,
    );
  }

  /** The final state of a new search. */
  async search(input) {
    const { id } = await this.create('startSearch', input, 'search');
    return (await this.followSearch(id)).at(-1);
  }

  /** The view set once its build is over. */
  async built(name) {
    const subscription = `subscription ($name: String!) { viewSetChanged(name: $name) { ${VIEW_SET_FIELDS} } }`;
    return (await this.follow(subscription, { name }, ({ status }) => status !== 'BUILDING')).at(-1);
  }

  async materialize(recommendationId, name) {
    await this.create('materializeViewSet', { recommendationId, name }, 'viewSet');
    return this.built(name);
  }

  async answer(name, query) {
    const text = `query ($name: String!, $query: String!) {
      viewSet(name: $name) { answer(query: $query) { variables rows } }
    }`;
    return (await this.query(text, { name, query })).viewSet.answer;
  }
}

/** The first result of a stream, which is then ended. An error message of graphql-ws counts as a result. */
export async function firstOf(results) {
  try {
    for await (const result of results) return result;
  } catch (errors) {
    if (Array.isArray(errors)) return { errors };
    throw errors;
  }
}

/** Each gives the stream of an operation's results. */
export const TRANSPORTS = {
  sse: (client, query, variables) => client.subscribe(query, variables),
  websocket: (client, query, variables) => client.overSocket(query, variables),
};

export const ADMIN_TOKEN = 'the-admin-token-of-a-test';

export type TestApi = Awaited<ReturnType<typeof startTestApi>>;

/**
 * The service with a worker and an HTTP server, on a database of its own. `log` gathers its warnings and errors.
 * It calls with the admin token, if there is one.
 */
export async function startTestApi(environment = {}, level = 'warn') {
  const database = await createTestDatabase();
  const log = [];
  const logger = pino({ level }, { write: (line) => log.push(JSON.parse(line)) });
  const service = await startService({ databaseUrl: database.url, logger, settings: readSettings(environment) });
  const worker = await startWorker(service);
  const server = await startServer(service, { host: '127.0.0.1', port: 0 });
  const close = async () => {
    await server.close();
    await worker.stop();
    await service.close();
    await database.drop();
  };
  return Object.assign(new ApiClient(server.url, service.settings.adminToken), { service, server, log, close });
}

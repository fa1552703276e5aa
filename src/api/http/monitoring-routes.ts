import { readiness } from '../../service/monitoring/readiness.js';
import type { Settings } from '../../service/settings.js';
import type { Gate } from '../access/gate.js';
import { sendJson } from './respond.js';
import type { OpenRoute, Route } from './route.js';

const PROBE = { needs: 'NOTHING', isProbe: true, methods: ['GET', 'HEAD'] } as const;

/** It asks nothing of the database, whose absence a restart would not mend. */
export const healthRoute: OpenRoute = {
  ...PROBE,
  name: 'healthz',
  path: /^\/healthz$/,
  handle: async (exchange) => sendJson(exchange, 200, { alive: true }),
};

export function readinessRoute({ service, drain }: Gate): OpenRoute {
  return {
    ...PROBE,
    name: 'readyz',
    path: /^\/readyz$/,
    async handle(exchange): Promise<void> {
      const state = drain.begun.aborted
        ? { ready: false, cause: 'The service is stopping.' }
        : await readiness(service);
      sendJson(exchange, state.ready ? 200 : 503, state);
    },
  };
}

export function metricsRoute({ adminToken }: Settings): Route {
  return {
    name: 'metrics',
    needs: adminToken ? 'ADMIN' : 'READER',
    path: /^\/metrics$/,
    methods: ['GET'],
    async handle({ response }, { service: { metrics } }): Promise<void> {
      const text = await metrics.text();
      response.writeHead(200, { 'content-type': metrics.contentType }).end(text);
    },
  };
}

import type { Gate } from '../access/gate.js';
import type { GraphqlServer } from '../graphql/yoga.js';
import { changesRoute } from './changes-route.js';
import { consoleAssetRoute, consolePageRoute } from './console-route.js';
import { dataRoute } from './data-route.js';
import { graphiqlRoute } from './graphiql-route.js';
import { graphqlRoute } from './graphql-route.js';
import { logRoute } from './log-route.js';
import { healthRoute, metricsRoute, readinessRoute } from './monitoring-routes.js';
import type { OpenRoute, Route } from './route.js';
import { snapshotRoute } from './snapshot-route.js';

export function allRoutes(gate: Gate, graphql: GraphqlServer): readonly (OpenRoute | Route)[] {
  const { settings } = gate.service;
  // Probes, and static files that are the same for everyone.
  const open: OpenRoute[] = [
    healthRoute,
    readinessRoute(gate),
    graphiqlRoute(settings),
    consoleAssetRoute,
    consolePageRoute,
  ];
  return [
    ...open,
    graphqlRoute(gate, graphql),
    dataRoute,
    logRoute,
    snapshotRoute,
    changesRoute,
    metricsRoute(settings),
  ];
}

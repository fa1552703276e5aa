import { encodeGlobalID } from '@pothos/plugin-relay';
import { InputError } from '../../rdf/input-error.js';
import { nameFault } from '../../service/user-errors.js';
import { registerWorkload } from '../../service/workloads/workloads.js';
import { readUpload } from './request-body.js';
import { sendJson } from './respond.js';
import type { Route } from './route.js';

/** Makes a workload of a query log that is too large for a GraphQL request. */
export const logRoute: Route = {
  name: 'log',
  needs: 'WRITER',
  path: /^\/workloads$/,
  methods: ['POST'],
  async handle(exchange, { service, teamId }): Promise<void> {
    const { request } = exchange;
    const name = new URL(request.url ?? '', 'http://localhost').searchParams.get('name') ?? '';
    const fault = nameFault(name);
    if (fault) throw new InputError('INVALID_VALUE', `Name the workload, as in /workloads?name=shop. ${fault}`);
    const input = { name, queries: [], logs: [readUpload(request, service.settings.limits)], skipUnsupported: true };
    const { value, userErrors } = await registerWorkload(service, teamId, input);
    if (!value) throw new InputError(userErrors[0].code, userErrors[0].message);
    const { id, queries, logs } = value;
    sendJson(exchange, 201, { id: encodeGlobalID('Workload', id), queries: queries.length, ...logs[0] });
  },
};

import { listWorkloads, type RegisteredQuery, registerWorkload, workloadsByIds } from '../../service/workloads.js';
import { builder } from '../builder.js';
import { entity } from '../entity.js';
import { payloadType } from '../payload.js';

const QUERY_NAME = 'What the application calls the query. Unique in the workload.';
const WEIGHT = 'How often the query runs, relative to the others.';
const PARAMETERS = 'Variables, without `?`, that the caller binds each time.';

export const WorkloadQueryType = builder.objectRef<RegisteredQuery>('WorkloadQuery').implement({
  description: 'One query of a workload.',
  fields: (t) => ({
    name: t.exposeString('name', { description: QUERY_NAME }),
    sparql: t.exposeString('sparql', { description: 'The text as it was registered.' }),
    weight: t.exposeFloat('weight', { description: WEIGHT }),
    parameters: t.exposeStringList('parameters', { description: PARAMETERS }),
  }),
});

export const WorkloadType = entity('Workload', {
  description: 'The queries that an application runs.',
  byIds: workloadsByIds,
  listField: 'workloads',
  list: listWorkloads,
});

builder.objectFields(WorkloadType, (t) => ({
  name: t.exposeString('name', { description: 'A label for people. It need not be unique.' }),
  queries: t.expose('queries', { type: [WorkloadQueryType], description: 'In the order in which they were given.' }),
}));

const WorkloadQueryInput = builder.inputType('WorkloadQueryInput', {
  description: 'One query of a workload.',
  fields: (t) => ({
    name: t.string({ required: true, description: QUERY_NAME }),
    sparql: t.string({ required: true, description: 'SELECT or SELECT DISTINCT over a basic graph pattern.' }),
    weight: t.float({ description: `${WEIGHT} Above 0. Default: 1.` }),
    parameters: t.stringList({ description: `${PARAMETERS} A query that has any is refused as UNSUPPORTED.` }),
  }),
});

const RegisterWorkloadInput = builder.inputType('RegisterWorkloadInput', {
  description: 'A named list of queries.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A label for people.' }),
    queries: t.field({ type: [WorkloadQueryInput], required: true, description: 'At least one.' }),
  }),
});

const RegisterWorkloadPayload = payloadType('registerWorkload', 'workload', WorkloadType);

builder.mutationField('registerWorkload', (t) =>
  t.field({
    type: RegisterWorkloadPayload,
    description: "Checks and stores a workload. SPARQL that cannot be answered is refused by the construct's name.",
    args: { input: t.arg({ type: RegisterWorkloadInput, required: true, description: 'The workload to store.' }) },
    resolve: (_root, { input }, { service, teamId }) => registerWorkload(service, teamId, input),
  }),
);

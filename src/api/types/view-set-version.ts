import type { VersionRecord } from '../../service/versions/history.js';
import { snapshotPath } from '../http/snapshot-route.js';
import { builder } from '../schema/builder.js';
import { declareConnection } from '../schema/connection.js';
import { RecommendationType } from './recommendation.js';
import { WarningType } from './warning.js';

export const ViewSetVersionType = builder.objectRef<VersionRecord>('ViewSetVersion').implement({
  description: "One state of a view set's rows. They never change.",
  fields: (t) => ({
    version: t.expose('version', { type: 'BigInt', description: 'Its number, counted from 1.' }),
    stamp: t.exposeString('stamp', { description: 'Names its content, in any database.' }),
    builtAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    buildSeconds: t.exposeFloat('buildSeconds', {
      description: 'Seconds that it took to build it, or to work out its changes. Measured.',
    }),
    buildRequests: t.exposeInt('requests', {
      nullable: true,
      description: 'Requests that its build sent to an endpoint. Measured. Null for other sources.',
    }),
    recommendation: t.expose('recommendationId', {
      type: RecommendationType,
      nullable: true,
      description: 'Whose views it holds. Null once that has been deleted.',
    }),
    snapshotUrl: t.string({
      nullable: true,
      description: 'Where its file is. Null once only its changes are kept.',
      resolve: (version, _args, { origin }) =>
        version.hasSnapshot ? origin + snapshotPath(version.viewSetId, version) : null,
    }),
    snapshotBytes: t.expose('snapshotBytes', {
      type: 'BigInt',
      nullable: true,
      description: 'The size of its file, uncompressed. Measured. Null while none is stored. Asking writes none.',
    }),
    changesBytes: t.expose('changesBytes', {
      type: 'BigInt',
      nullable: true,
      description: 'The size of the changes from the version before. Measured. Null if it takes a whole snapshot.',
    }),
    warnings: t.expose('warnings', { type: [WarningType], description: 'What its build found amiss.' }),
  }),
});

declareConnection(ViewSetVersionType);

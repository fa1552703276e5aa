export type { Row } from '../engine/answer.js';
export { InputError, type InputErrorCode } from '../rdf/input-error.js';
export type { SnapshotSource } from './load-snapshot.js';
export { openViewSet, type QueryParameters, type ViewSet } from './view-set.js';

export type { Answer, Row } from '../engine/answer.js';
export type { QueryParameters } from '../engine/parameters.js';
export type { AnswerOptions } from '../engine/view-set.js';
export { InputError, type InputErrorCode } from '../rdf/input-error.js';
export type { SnapshotSource } from './load-snapshot.js';
export { openViewSet, type ViewSet } from './view-set.js';

import type { Prefixes } from '../../query/syntax/predefined-prefixes.js';
import { InputError } from '../../rdf/input-error.js';
import { type OwnViewInput, readInquirySeconds, readOwnViews } from '../../service/recommendations/explanations.js';
import { Mistakes } from '../../service/user-errors.js';
import type { Connection } from '../api/connection.js';
import { accepted, type OriginOf } from '../api/user-errors.js';
import type { Progress } from '../display/progress.js';
import { formatCount } from '../display/quantities.js';
import { type QueryFile, readViewFiles } from '../files/workload-files.js';
import {
  type ComparedFragment,
  CompareViewsDocument,
  type ExplainedFragment,
  ExplainRecommendationDocument,
  NodeTypeDocument,
} from '../generated/graphql.js';

export interface ReasonOptions {
  readonly explain?: boolean;
  readonly views?: readonly string[];
  readonly explainTimeLimit?: number;
}

export interface Reasons {
  readonly explanation?: ExplainedFragment;
  readonly comparison?: ComparedFragment;
}

function asInput({ query: { name, sparql, baseIri } }: QueryFile): OwnViewInput {
  return { name, sparql, baseIri };
}

function originsIn(files: readonly QueryFile[]): OriginOf {
  return ([field, at]) => {
    if (field === 'timeLimitSeconds') return '--explain-time-limit';
    return field === 'views' ? (files[Number(at)]?.path ?? '--views') : undefined;
  };
}

/** Reads the files of `--views`, and applies the service's own checks at once: it would get to them only after the search. */
export async function prepareReasons(
  { views, explainTimeLimit }: ReasonOptions,
  prefixes?: Prefixes,
): Promise<QueryFile[]> {
  const files = await readViewFiles(views ?? [], prefixes);
  const mistakes = new Mistakes();
  readInquirySeconds(explainTimeLimit, mistakes);
  if (views) await readOwnViews(files.map(asInput), mistakes);
  return accepted(mistakes.found ? null : files, mistakes.refusal().userErrors, originsIn(files));
}

/** Before any data is loaded. */
export async function checkRecommendation(connection: Connection, id: string): Promise<void> {
  const { node } = await connection.request(NodeTypeDocument, { id });
  if (node?.__typename === 'Recommendation') return;
  throw new InputError('NOT_FOUND', '--start-from: There is no recommendation with this id.');
}

export async function askForReasons(
  connection: Connection,
  progress: Progress,
  recommendationId: string,
  { explain, explainTimeLimit }: ReasonOptions,
  files: readonly QueryFile[],
): Promise<Reasons> {
  const input = { recommendationId, timeLimitSeconds: explainTimeLimit };
  const askWhy = async (): Promise<ExplainedFragment> => {
    const { explainRecommendation: payload } = await connection.request(ExplainRecommendationDocument, { input });
    return accepted(payload.recommendation?.explanation, payload.userErrors);
  };
  const compare = async (): Promise<ComparedFragment> => {
    const views = files.map(asInput);
    const { compareViews: payload } = await connection.request(CompareViewsDocument, { input: { ...input, views } });
    return accepted(payload.comparison, payload.userErrors, originsIn(files));
  };
  const costing = `Costing ${formatCount(files.length, 'view')} of your own`;
  return {
    explanation: explain ? await progress.step('Working out the reasons', askWhy) : undefined,
    comparison: files.length > 0 ? await progress.step(costing, compare) : undefined,
  };
}

import { fileURLToPath } from 'node:url';
import type { Connection } from './api/connection.js';
import { print } from './display/output.js';
import { Progress } from './display/progress.js';
import { formatReport, type JobResult } from './display/report.js';
import { EarlierDemoDocument } from './generated/graphql.js';
import { type JobFiles, readJobFiles, recommendViews } from './steps/main-job.js';
import { materialize } from './steps/materialize.js';

const NAME = 'example';
const SEARCH_SECONDS = 2;

function inExample(name: string): string[] {
  return [fileURLToPath(new URL(`../../example/${name}`, import.meta.url))];
}

async function earlierRun(connection: Connection): Promise<JobResult | undefined> {
  const { viewSet } = await connection.request(EarlierDemoDocument, { name: NAME });
  const search = viewSet?.recommendation.search;
  if (!viewSet || !search?.recommendation) return undefined;
  return { search: { ...search, recommendation: search.recommendation }, viewSet, warnings: [] };
}

async function firstRun(connection: Connection, progress: Progress, files: JobFiles): Promise<JobResult> {
  const result = await recommendViews(connection, progress, NAME, files, { timeLimitSeconds: SEARCH_SECONDS });
  return { ...result, viewSet: await materialize(connection, progress, NAME, result.search.recommendation.id) };
}

/** A database that already has the view set is left as it is, with whatever its user has changed since. */
export async function runDemo(connection: Connection): Promise<void> {
  const progress = new Progress();
  const paths = { data: inExample('data.ttl'), schema: inExample('schema.ttl'), workload: inExample('queries') };
  const files = await readJobFiles(paths, progress);
  const result = (await earlierRun(connection)) ?? (await firstRun(connection, progress, files));
  progress.end();
  await print([
    formatReport(result),
    '\nOpen the console below in a browser. Or open the GraphQL URL, and try:\n',
    `  { viewSet(name: "${NAME}") { answer(query: "${files.workload.files[0].query.name}") { variables rows } } }\n\n`,
  ]);
}

import { fileURLToPath } from 'node:url';
import type { Connection } from './api/connection.js';
import { print } from './display/output.js';
import { Progress } from './display/progress.js';
import { formatReport, type JobResult } from './display/report.js';
import { type JobFiles, readJobFiles, recommendViews } from './steps/main-job.js';
import { materialize } from './steps/materialize.js';

const NAME = 'example';
const SEARCH_SECONDS = 2;

function inExample(name: string): string[] {
  return [fileURLToPath(new URL(`../../example/${name}`, import.meta.url))];
}

async function firstRun(connection: Connection, progress: Progress, files: JobFiles): Promise<JobResult> {
  const result = await recommendViews(connection, progress, NAME, files, { timeLimitSeconds: SEARCH_SECONDS });
  return { ...result, viewSet: await materialize(connection, progress, NAME, result.search.recommendation.id) };
}

export async function runDemo(connection: Connection): Promise<void> {
  const progress = new Progress();
  const paths = { data: inExample('data.ttl'), schema: inExample('schema.ttl'), workload: inExample('queries') };
  const files = await readJobFiles(paths, progress);
  const result = await firstRun(connection, progress, files);
  progress.end();
  await print([
    formatReport(result),
    '\nOpen the address below in a browser, and try:\n',
    `  { viewSet(name: "${NAME}") { answer(query: "${files.workload.files[0].query.name}") { variables rows } } }\n\n`,
  ]);
}

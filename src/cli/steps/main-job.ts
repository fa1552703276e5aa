import type { Prefixes } from '../../query/syntax/predefined-prefixes.js';
import type { Connection } from '../api/connection.js';
import type { Progress } from '../display/progress.js';
import { formatCount } from '../display/quantities.js';
import type { JobResult } from '../display/report.js';
import { findInputFile, type InputFile, readTextFiles, type TextFile } from '../files/input-files.js';
import { type LogOptions, readWorkload, type WorkloadFiles } from '../files/workload-files.js';
import type { EntailmentChoice } from '../options/data.js';
import type { SearchChoices } from '../options/search.js';
import type { OwnStore } from '../options/source.js';
import { connectSource, type LoadOptions, loadSource, registerSchema } from './register.js';
import { registerWorkload } from './register-workload.js';
import { runSearch } from './search.js';

export interface JobPaths extends LogOptions {
  readonly data?: readonly string[];
  readonly schema?: readonly string[];
  readonly workload: readonly string[];
}

export interface JobFiles {
  readonly data: readonly InputFile[];
  readonly schema: readonly TextFile[];
  readonly workload: WorkloadFiles;
}

interface Job extends JobFiles, LoadOptions {
  /** In place of `data`. */
  readonly store?: OwnStore;
  readonly schemaFromSource?: boolean;
  readonly entailment?: EntailmentChoice;
  readonly skipUnsupported?: boolean;
}

/** Needs no service, so a wrong path is reported before one is started. */
export async function readJobFiles(
  { data = [], schema = [], workload, aliases, logDatasets }: JobPaths,
  progress: Progress,
  prefixes?: Prefixes,
): Promise<JobFiles> {
  return {
    data: await Promise.all([...new Set(data)].map(findInputFile)),
    schema: await readTextFiles(schema),
    workload: await readWorkload(workload, progress, { aliases, logDatasets }, prefixes),
  };
}

/** Registers the files under the name, and searches. The data comes last, since it alone may take long. */
export async function recommendViews(
  connection: Connection,
  progress: Progress,
  name: string,
  job: Job,
  choices: SearchChoices,
): Promise<JobResult> {
  const schemaFiles = { files: job.schema, entailment: job.entailment };
  const { workload, schemaOfFiles } = await progress.step('Checking the workload', async (show) => {
    show(formatCount(job.workload.files.length + job.workload.folded.length, 'query', 'queries'));
    return {
      workload: await registerWorkload(connection, name, job.workload, job.skipUnsupported),
      schemaOfFiles: job.schema.length > 0 ? await registerSchema(connection, name, schemaFiles) : undefined,
    };
  });
  const {
    id: sourceId,
    triples,
    dataUrl,
    warnings = [],
  } = job.store
    ? await connectSource(connection, progress, name, job.store)
    : await loadSource(connection, progress, name, job.data, job);
  const schema = job.schemaFromSource
    ? await progress.step("Reading the source's schema", () => registerSchema(connection, name, schemaFiles, sourceId))
    : schemaOfFiles;
  const search = await runSearch(connection, progress, {
    ...choices,
    sourceId,
    workloadId: workload.id,
    schemaId: schema?.id,
  });
  return {
    search,
    triples,
    dataUrl,
    folded: job.workload.folded,
    warnings: [...workload.warnings, ...warnings, ...(schema?.warnings ?? [])],
  };
}

import { randomBytes } from 'node:crypto';
import type { Command } from 'commander';
import { download } from '../api/transfers.js';
import { print, printNotice } from '../display/output.js';
import { Progress } from '../display/progress.js';
import { formatReport, type JobResult } from '../display/report.js';
import { checkOutputFile, writeAtomically } from '../files/output-file.js';
import { interruptible } from '../interruption.js';
import { addSearchOptions, type SearchOptions, searchChoices } from '../search-options.js';
import { serverOption, withConnection } from '../steps/connect.js';
import { type JobPaths, readJobFiles, recommendViews } from '../steps/main-job.js';
import { materialize } from '../steps/materialize.js';

interface RecommendOptions extends JobPaths, SearchOptions {
  readonly snapshot?: string;
  readonly json?: boolean;
  readonly server?: string;
  readonly name?: string;
}

/** On a shared service a fixed name would replace views that applications follow. */
function defaultName(server: string | undefined): string {
  return server ? `recommended-${randomBytes(4).toString('hex')}` : 'recommended';
}

async function recommend(options: RecommendOptions): Promise<void> {
  const { snapshot, server, name = defaultName(server) } = options;
  const choices = searchChoices(options);
  const files = await readJobFiles(options);
  const inputs = [...files.data, ...files.schema, ...files.workload].map(({ path }) => path);
  if (snapshot !== undefined) await checkOutputFile(snapshot, inputs);

  const show = (result: JobResult): Promise<void> => {
    if (!options.json) return print(formatReport(result));
    for (const { message } of result.warnings) printNotice(`warning: ${message}`);
    return print(`${JSON.stringify(result.search, null, 2)}\n`);
  };
  const progress = new Progress();
  let result: JobResult | undefined;
  try {
    await interruptible((signal) =>
      withConnection(server, signal, progress, async (connection) => {
        result = await recommendViews(connection, progress, name, files, choices);
        if (snapshot === undefined) return;
        const viewSet = await materialize(connection, progress, name, result.search.recommendation.id);
        result = { ...result, viewSet };
        await progress.step(`Saving ${snapshot}`, () =>
          writeAtomically(snapshot, download(connection, viewSet.snapshotUrl)),
        );
        if (server) printNotice(`The service keeps the view set as ${JSON.stringify(name)}.`);
      }),
    );
  } finally {
    // A long search is not lost to a build that fails. The service is gone by now, so a slow reader holds nothing up.
    progress.end();
    if (result) await show(result);
  }
}

export function addRecommendCommand(program: Command): void {
  const command = program
    .command('recommend')
    .description('recommend views for a workload, and optionally build them')
    .optionsGroup('Input:')
    .requiredOption('--data <file...>', 'N-Triples, Turtle or RDF/XML, gzipped or not; several files add up')
    .option('--schema <file...>', 'the RDFS schema, in the same formats')
    .requiredOption('--workload <path...>', '.rq or .sparql files, or folders of them')
    .optionsGroup('Output:')
    .option('--snapshot <file>', 'also build the views, and save them here')
    .option('--json', 'print the search and its recommendation as JSON')
    .optionsGroup('Service:')
    .addOption(serverOption())
    .option('--name <name>', 'of the source, schema, workload and view set that are made')
    .action(recommend);
  addSearchOptions(command);
}

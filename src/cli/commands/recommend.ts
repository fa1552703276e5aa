import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { type Command, Option } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import { MAX_REFRESH_SECONDS } from '../../service/freshness/schedule.js';
import { INQUIRY_SECONDS } from '../../service/recommendations/explanations.js';
import type { Connection } from '../api/connection.js';
import { download } from '../api/transfers.js';
import { print, printNotice } from '../display/output.js';
import { Progress } from '../display/progress.js';
import { formatReport, type JobResult, warningsOf } from '../display/report.js';
import { checkOutputFile, writeAtomically } from '../files/output-file.js';
import { SqlScriptDocument } from '../generated/graphql.js';
import { interruptible } from '../interruption.js';
import { type EntailmentChoice, entailmentOption } from '../options/data.js';
import { prefixesIn, prefixesOption } from '../options/prefixes.js';
import { addSearchOptions, type SearchOptions, searchChoices } from '../options/search.js';
import { addSourceOptions, defaultGraphOf, ownStore, type SourceOptions } from '../options/source.js';
import { nonBlank, positiveNumber, wholeNumber } from '../options/values.js';
import { serverOption, withConnection } from '../steps/connect.js';
import { askForReasons, checkRecommendation, prepareReasons, type ReasonOptions } from '../steps/explain.js';
import { type JobPaths, readJobFiles, recommendViews } from '../steps/main-job.js';
import { materialize, scheduleRefresh } from '../steps/materialize.js';

interface RecommendOptions extends JobPaths, SourceOptions, SearchOptions, ReasonOptions {
  readonly schemaFromSource?: boolean;
  readonly entailment: EntailmentChoice;
  readonly prefixes?: string;
  readonly skipUnsupported?: boolean;
  readonly snapshot?: string;
  readonly sql?: string;
  readonly json?: boolean;
  readonly server?: string;
  readonly name?: string;
  readonly publish?: string;
  readonly refreshEvery?: number;
}

/** On a shared service a fixed name would replace views that applications follow. */
function defaultName(server: string | undefined): string {
  return server ? `recommended-${randomBytes(4).toString('hex')}` : 'recommended';
}

async function checkOutputs(
  { snapshot, sql, data, server }: RecommendOptions,
  inputs: readonly string[],
): Promise<void> {
  if (sql !== undefined && data && !server) {
    const message =
      "--sql needs --postgres or --server: the script reads the source's tables, and a private service's are removed.";
    throw new InputError('CONFLICT', message);
  }
  if (sql !== undefined && snapshot !== undefined && resolve(sql) === resolve(snapshot)) {
    throw new InputError('CONFLICT', '--sql and --snapshot name the same file.');
  }
  for (const path of [snapshot, sql]) if (path !== undefined) await checkOutputFile(path, inputs);
}

async function saveScript(connection: Connection, searchId: string, path: string): Promise<void> {
  const script = (await connection.request(SqlScriptDocument, { searchId })).search?.recommendation?.sqlScript;
  if (script == null) throw new Error('The service has no SQL script for this recommendation.');
  await writeAtomically(path, Readable.from(Buffer.from(script)));
}

async function recommend(options: RecommendOptions): Promise<void> {
  const {
    snapshot,
    sql,
    schemaFromSource,
    allowIllFormedIris,
    dataGraph,
    skipUnsupported,
    server,
    publish,
    refreshEvery,
    name = defaultName(server),
  } = options;
  if (publish !== undefined && !server) {
    throw new InputError('CONFLICT', '--publish needs --server: a private service ends with the command.');
  }
  if (refreshEvery && publish === undefined) throw new InputError('CONFLICT', '--refresh-every needs --publish.');
  const store = ownStore(options);
  const choices = await searchChoices(options, !store);
  if (choices.startFrom != null && !server) {
    throw new InputError('CONFLICT', '--start-from needs --server: a private service has no earlier recommendation.');
  }
  const prefixes = await prefixesIn(options.prefixes);
  const ownViews = await prepareReasons(options, prefixes);
  const progress = new Progress();
  const files = await readJobFiles(options, progress, prefixes);
  const inputs = [...files.data, ...files.schema, ...files.workload.files, ...files.workload.logs, ...ownViews].map(
    ({ path }) => path,
  );
  await checkOutputs(options, inputs);

  const show = (result: JobResult): Promise<void> => {
    if (!options.json) return print(formatReport(result));
    for (const message of warningsOf(result)) printNotice(`warning: ${message}`);
    const { search, explanation, comparison } = result;
    const recommendation = { ...search.recommendation, explanation, comparison };
    return print(`${JSON.stringify({ ...search, recommendation }, null, 2)}\n`);
  };
  let result: JobResult | undefined;
  try {
    await interruptible((signal) =>
      withConnection(server, signal, progress, async (connection) => {
        if (choices.startFrom != null) await checkRecommendation(connection, choices.startFrom);
        result = await recommendViews(
          connection,
          progress,
          name,
          {
            ...files,
            store,
            schemaFromSource,
            entailment: options.entailment,
            allowIllFormedIris,
            dataGraph,
            defaultGraph: defaultGraphOf(options),
            skipUnsupported,
          },
          choices,
        );
        const [searchId, recommendationId] = [result.search.id, result.search.recommendation.id];
        if (server) printNotice(`The service keeps the recommendation as ${recommendationId}.`);
        result = { ...result, ...(await askForReasons(connection, progress, recommendationId, options, ownViews)) };
        if (sql !== undefined) await progress.step(`Saving ${sql}`, () => saveScript(connection, searchId, sql));
        if (snapshot === undefined && publish === undefined) return;
        const viewSet = await materialize(connection, progress, publish ?? name, recommendationId);
        result = { ...result, viewSet };
        if (server) printNotice(`The service keeps the view set as ${JSON.stringify(publish ?? name)}.`);
        if (publish && refreshEvery) await scheduleRefresh(connection, publish, refreshEvery);
        if (publish && result.dataUrl) printNotice(`It follows the triples that you POST to ${result.dataUrl}`);
        if (snapshot === undefined) return;
        await progress.step(`Saving ${snapshot}`, () =>
          writeAtomically(snapshot, download(connection, viewSet.snapshotUrl)),
        );
      }),
    );
  } finally {
    // A long search is not lost to a build that fails. The service is gone by now, so a slow reader holds nothing up.
    progress.end();
    if (result) await show(result);
  }
}

export function addRecommendCommand(program: Command): void {
  const command = program.command('recommend').description('recommend views for a workload, and optionally build them');
  addSourceOptions(command);
  command
    .optionsGroup('Input:')
    .option('--schema <file...>', 'the schema, in the formats of --data')
    .option('--schema-from-source', "add the schema's statements among the source's own triples")
    .addOption(entailmentOption())
    .addOption(prefixesOption())
    .requiredOption('--workload <path...>', '.rq or .sparql files, folders of them, or query logs')
    .option('--skip-unsupported', 'go on without the queries that cannot be answered, and list them')
    .option('--no-aliases', "leave out the names that a log's lines have besides that of their template")
    .option('--log-datasets', "read a logged request's default-graph-uri and named-graph-uri as FROM and FROM NAMED")
    .optionsGroup('Output:')
    .option('--snapshot <file>', 'also build the views, and save them here')
    .addOption(
      new Option('--sql <file>', 'save a psql script that makes the views in PostgreSQL').conflicts('endpoint'),
    )
    .option('--json', 'print the search and its recommendation as JSON')
    .optionsGroup('Reasons:')
    .option('--explain', 'also show the plans, what each view saves, and storage against evaluation')
    .option('--views <path...>', 'cost your own views too: files of one SELECT each, or folders of them')
    .option('--explain-time-limit <seconds>', `for each of these (default: ${INQUIRY_SECONDS.usual})`, positiveNumber)
    .optionsGroup('Service:')
    .addOption(serverOption())
    .option('--name <name>', 'of the source, schema, workload and view set that are made')
    .option('--publish <name>', 'with --server: build the views under this name, in place of any that it had', nonBlank)
    .addOption(
      new Option('--refresh-every <seconds>', 'with --publish: read the endpoint or the table again this often')
        .argParser(wholeNumber(1, MAX_REFRESH_SECONDS))
        .conflicts('data'),
    )
    .action(recommend);
  addSearchOptions(command);
}

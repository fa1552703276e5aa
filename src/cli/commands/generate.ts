import { createReadStream } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { type Command, Option } from 'commander';
import type { DataGraph } from '../../generator/data-graph.js';
import { saturatedGraph } from '../../generator/saturated-graph.js';
import {
  COMMONALITIES,
  checkWorkloadOptions,
  type GeneratedQuery,
  generateWorkload,
  RANGES,
  SHAPES,
  type WorkloadOptions,
} from '../../generator/workload.js';
import { printable } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { type ReadOptions, readTriples } from '../../rdf/read.js';
import { readSchemaDocument, schemaFrom } from '../../rdf/read-schema.js';
import { EMPTY_SCHEMA, type RdfsSchema } from '../../rdf/schema.js';
import type { Triple } from '../../rdf/term.js';
import { print, printNotice } from '../display/output.js';
import { Progress } from '../display/progress.js';
import { formatCount } from '../display/quantities.js';
import { naming } from '../failure.js';
import { checkGeneratedFolder, writeGeneratedFolder } from '../files/generated-folder.js';
import { findInputFile, readTextFiles } from '../files/input-files.js';
import { interruptible } from '../interruption.js';
import { illFormedIrisOption, RDF_SYNTAXES } from '../options/data.js';
import { wholeNumber } from '../options/values.js';

interface GenerateOptions extends WorkloadOptions {
  readonly data?: readonly string[];
  readonly allowIllFormedIris?: boolean;
  readonly schema?: readonly string[];
  readonly out: string;
}

async function readSchema(paths: readonly string[]): Promise<RdfsSchema> {
  const documents: Triple[][] = [];
  for (const [at, { path, text }] of (await readTextFiles(paths)).entries()) {
    documents.push(await naming(path, () => readSchemaDocument({ content: text }, at)));
  }
  const { schema, warnings } = schemaFrom(documents.flat());
  for (const { message } of warnings) printNotice(`warning: ${message}`);
  return schema;
}

async function* readData(paths: readonly string[], allowIllFormedIris: boolean): AsyncGenerator<Triple[]> {
  for (const [at, path] of paths.entries()) {
    const options: ReadOptions = {
      baseIri: pathToFileURL(path).href,
      blankPrefix: `data${at}_`,
      allowIllFormedIris,
      warn: ({ message }) => printNotice(`warning: ${path}: ${message}`),
    };
    const batches = readTriples(createReadStream(path), options)[Symbol.asyncIterator]();
    const next = (): Promise<IteratorResult<Triple[]>> => naming(path, () => batches.next());
    for (let batch = await next(); !batch.done; batch = await next()) yield batch.value;
  }
}

async function loadGraph(
  dataPaths: readonly string[],
  allowIllFormedIris: boolean,
  schemaPaths?: readonly string[],
): Promise<DataGraph> {
  for (const path of dataPaths) await findInputFile(path);
  const schema = schemaPaths ? await readSchema(schemaPaths) : EMPTY_SCHEMA;
  return new Progress().step('Indexing the data', async (show) => {
    const graph = await saturatedGraph(readData(dataPaths, allowIllFormedIris), schema);
    show(formatCount(graph.tripleCount, 'triple') + (schemaPaths ? ', inferred ones included' : ''));
    return graph;
  });
}

function shapeCounts(workload: readonly GeneratedQuery[]): string {
  const counts = new Map<string, number>();
  for (const { shape } of workload) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return [...counts].map(([shape, count]) => `${count} ${shape}`).join(', ');
}

async function generate({ data, allowIllFormedIris = false, schema, out, ...options }: GenerateOptions): Promise<void> {
  if (schema && !data) throw new InputError('INVALID_VALUE', '--schema adds inferences to data. Give --data as well.');
  checkWorkloadOptions(options);
  await checkGeneratedFolder(out);
  const workload = generateWorkload(options, data && (await loadGraph(data, allowIllFormedIris, schema)));
  await interruptible((signal) => writeGeneratedFolder(out, workload, signal));
  const count = formatCount(workload.length, 'query', 'queries');
  await print(`Wrote ${count} to ${printable(out)}: ${shapeCounts(workload)}.\n`);
}

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('write a workload of random queries, free-standing or with answers in given data')
    .addOption(new Option('--shape <shape>', "how a query's atoms are joined").choices(SHAPES).makeOptionMandatory())
    .requiredOption('--queries <count>', 'how many queries to write', wholeNumber(...RANGES.queries))
    .requiredOption('--atoms <count>', 'triple patterns in each query', wholeNumber(...RANGES.atoms))
    .addOption(
      new Option('--commonality <level>', 'high: families of queries share most of their atoms')
        .choices(COMMONALITIES)
        .makeOptionMandatory(),
    )
    .requiredOption('--seed <number>', 'the same seed gives the same files', wholeNumber(...RANGES.seed))
    .option('--data <file...>', `data in which every query must have answers: ${RDF_SYNTAXES}`)
    .addOption(illFormedIrisOption())
    .option('--schema <file...>', 'the RDFS schema whose inferences count as data')
    .requiredOption('--out <folder>', 'where the .rq files go; queries generated there before are replaced')
    .action(generate);
}

import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadSnapshot } from '../../client/load-snapshot.js';
import { parametersByName } from '../../engine/parameters.js';
import { type Answer, givesGraph } from '../../engine/results/answer.js';
import { writeCsv, writeJson, writeNTriples, writeTsv } from '../../engine/results/formats.js';
import { InputError } from '../../rdf/input-error.js';
import { print } from '../display/output.js';
import { formatCount } from '../display/quantities.js';
import { tableLines } from '../display/table.js';
import { naming } from '../failure.js';
import { wholeNumber } from '../options/values.js';

const FORMATS = { table: writeTable, json: writeJson, csv: writeCsv, tsv: writeTsv, ntriples: writeNTriples };

interface Parameter {
  readonly name: string;
  readonly value: string;
}

interface QueryOptions {
  readonly format: keyof typeof FORMATS;
  readonly maxRows?: number;
  readonly param?: readonly Parameter[];
}

function addParameter(text: string, earlier: readonly Parameter[] = []): Parameter[] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME=TERM, such as 'painter=<http://example.org/ada>'.");
  return [...earlier, { name, value }];
}

function* writeTable({ form, variables, rows }: Answer): Generator<string> {
  if (form === 'ASK') return yield `${rows.length > 0}\n`;
  const columns = variables.map((name) => ({ title: `?${name}` }));
  const cells = rows.map((row) => row.map((term) => term ?? ''));
  if (columns.length > 0) for (const line of tableLines(columns, cells)) yield `${line}\n`;
  yield `(${formatCount(rows.length, form === 'SELECT' ? 'row' : 'triple')})\n`;
}

async function query(path: string, name: string, { format, maxRows, param = [] }: QueryOptions): Promise<void> {
  const parameters = parametersByName(param);
  const viewSet = await loadSnapshot(path);
  const answer = await naming(path, () => {
    const form = viewSet.form(name);
    if (format !== 'ntriples' || givesGraph({ form })) return viewSet.answer(name, { parameters, maxRows });
    throw new InputError('INVALID_VALUE', `The format ntriples is for CONSTRUCT and DESCRIBE, not ${form}.`);
  });
  await print(FORMATS[format](answer));
}

export function addQueryCommand(program: Command): void {
  program
    .command('query')
    .description('answer a query from a snapshot file alone')
    .argument('<snapshot>', 'a file saved by "recommend --snapshot"')
    .argument('<name>', "the query's name: its file name without the ending, or the name that a log gave it")
    .option('--param <name=term>', `a parameter's value in N-Triples syntax: 'x=<urn:a>' or 'x="a"@en'`, addParameter)
    .addOption(
      new Option('--format <format>', 'json, csv and tsv are the W3C result formats, and ntriples is for graphs')
        .choices(Object.keys(FORMATS))
        .default('table'),
    )
    .option('--max-rows <count>', 'refuse a longer answer (default: 10000000)', wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .action(query);
}

import { type Command, Option } from 'commander';
import { loadSnapshot } from '../../client/load-snapshot.js';
import type { Answer } from '../../engine/answer.js';
import { writeCsv, writeJson, writeTsv } from '../../engine/result-formats.js';
import { print } from '../display/output.js';
import { formatCount } from '../display/quantities.js';
import { tableLines } from '../display/table.js';
import { naming } from '../failure.js';
import { wholeNumber } from '../option-values.js';

const FORMATS = { table: writeTable, json: writeJson, csv: writeCsv, tsv: writeTsv };

interface QueryOptions {
  readonly format: keyof typeof FORMATS;
  readonly maxRows?: number;
}

function* writeTable({ variables, rows }: Answer): Generator<string> {
  const columns = variables.map((name) => ({ title: `?${name}` }));
  const cells = rows.map((row) => row.map((term) => term ?? ''));
  if (columns.length > 0) for (const line of tableLines(columns, cells)) yield `${line}\n`;
  yield `(${formatCount(rows.length, 'row')})\n`;
}

async function query(path: string, name: string, { format, maxRows }: QueryOptions): Promise<void> {
  const viewSet = await loadSnapshot(path);
  await print(FORMATS[format](await naming(path, () => viewSet.answer(name, { maxRows }))));
}

export function addQueryCommand(program: Command): void {
  program
    .command('query')
    .description('answer a query from a snapshot file alone')
    .argument('<snapshot>', 'a file saved by "recommend --snapshot"')
    .argument('<name>', "the query's name: its file name without the ending")
    .addOption(
      new Option('--format <format>', 'json, csv and tsv are the W3C result formats')
        .choices(Object.keys(FORMATS))
        .default('table'),
    )
    .option('--max-rows <count>', 'refuse a longer answer', wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .action(query);
}

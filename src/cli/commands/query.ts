import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadSnapshot } from '../../client/load-snapshot.js';
import { HeldViewSet } from '../../client/view-set.js';
import type { CallOptions } from '../../engine/call.js';
import { parametersByName } from '../../engine/parameters.js';
import { type Answer, givesGraph } from '../../engine/results/answer.js';
import { writeCsv, writeJson, writeNTriples, writeTsv } from '../../engine/results/formats.js';
import type { LoadedViewSet } from '../../engine/view-set.js';
import { withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import { InputError } from '../../rdf/input-error.js';
import { print } from '../display/output.js';
import { formatCount } from '../display/quantities.js';
import { tableLines } from '../display/table.js';
import { mistakeIn, naming } from '../failure.js';
import { readTextFile } from '../files/input-files.js';
import { prefixesIn, prefixesOption } from '../options/prefixes.js';
import { wholeNumber } from '../options/values.js';

const FORMATS = { table: writeTable, json: writeJson, csv: writeCsv, tsv: writeTsv, ntriples: writeNTriples };

interface Parameter {
  readonly name: string;
  readonly value: string;
}

interface QueryOptions extends CallOptions {
  readonly sparql?: string;
  readonly prefixes?: string;
  readonly format: keyof typeof FORMATS;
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

/** The parser is loaded only for a text. */
async function answerText(
  views: LoadedViewSet,
  file: string,
  { prefixes, ...options }: CallOptions & Pick<QueryOptions, 'prefixes'>,
): Promise<Answer> {
  const [{ text }, { withSparql }] = await Promise.all([readTextFile(file), import('../../client/sparql.js')]);
  const sparql = withPrefixes(text, await prefixesIn(prefixes));
  return naming(file, () => withSparql(new HeldViewSet(views)).answer(sparql, options));
}

async function query(path: string, name: string | undefined, options: QueryOptions): Promise<void> {
  const { sparql, format, maxRows, offset, limit, param = [] } = options;
  if ((name === undefined) === (sparql === undefined)) {
    throw new InputError('INVALID_VALUE', "Give either a query's name, or --sparql and a file.");
  }
  const views = await loadSnapshot(path);
  const parameters = parametersByName(param);
  const checkForm = (form: Answer['form']): void => {
    if (format !== 'ntriples' || givesGraph({ form })) return;
    throw mistakeIn(sparql ?? path, 'INVALID_VALUE', `The format ntriples is for CONSTRUCT and DESCRIBE, not ${form}.`);
  };
  if (name !== undefined) checkForm(await naming(path, () => views.form(name)));
  const answer = await (sparql === undefined
    ? naming(path, () => views.answer(name as string, { parameters, maxRows, offset, limit }))
    : answerText(views, sparql, { maxRows, offset, limit, prefixes: options.prefixes }));
  checkForm(answer.form);
  await print(FORMATS[format](answer));
}

export function addQueryCommand(program: Command): void {
  const count = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  program
    .command('query')
    .description('answer a query from a snapshot file alone')
    .usage('<snapshot> (<name> | --sparql <file>) [options]')
    .argument('<snapshot>', 'a file saved by "recommend --snapshot"')
    .argument('[name]', "the query's name: its file name without the ending, or the name that a log gave it")
    .addOption(
      new Option('--sparql <file>', 'in place of a name: any query that the views can answer').conflicts('param'),
    )
    .addOption(prefixesOption())
    .option(
      '--param <name=term>',
      `a parameter's value in N-Triples syntax: 'x=<urn:a>' or 'x="a"@en'; repeat a name for a list`,
      addParameter,
    )
    .option('--offset <count>', 'leave out so many rows at the start of the answer', count)
    .option('--limit <count>', 'give at most so many rows', count)
    .addOption(
      new Option('--format <format>', 'json, csv and tsv are the W3C result formats, and ntriples is for graphs')
        .choices(Object.keys(FORMATS))
        .default('table'),
    )
    .option('--max-rows <count>', 'refuse a longer answer (default: 10000000)', count)
    .action(query);
}

import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import { InputError } from '../../rdf/input-error.js';
import { print, printableLines, printNotice } from '../display/output.js';
import { Progress } from '../display/progress.js';
import { naming } from '../failure.js';
import { readTextFile, readTextFiles } from '../files/input-files.js';
import { ReformulateDocument } from '../generated/graphql.js';
import { interruptible } from '../interruption.js';
import { type EntailmentChoice, entailmentOption, RDF_SYNTAXES } from '../options/data.js';
import { prefixesIn, prefixesOption } from '../options/prefixes.js';
import { serverOption, withConnection } from '../steps/connect.js';
import { registerSchema } from '../steps/register.js';

interface ReformulateOptions {
  readonly schema: readonly string[];
  readonly server?: string;
  readonly entailment: EntailmentChoice;
  readonly prefixes?: string;
}

async function reformulate(queryPath: string | undefined, options: ReformulateOptions): Promise<void> {
  const { schema, server, entailment } = options;
  // --schema takes every word after it, so the query may have ended up as the last of them.
  const paths = queryPath === undefined ? schema : [...schema, queryPath];
  if (paths.length < 2) throw new InputError('INVALID_VALUE', 'Give at least one schema file, and a query file.');
  const schemaFiles = await readTextFiles(paths.slice(0, -1));
  const query = await readTextFile(paths[paths.length - 1]);
  const text = withPrefixes(query.text, await prefixesIn(options.prefixes));

  const { sparql } = await interruptible((signal) =>
    withConnection(server, signal, new Progress(), async (connection) => {
      const { id: schemaId, warnings } = await registerSchema(connection, 'reformulate', {
        files: schemaFiles,
        entailment,
      });
      for (const { message } of warnings) printNotice(`warning: ${message}`);
      const variables = { schemaId, sparql: text, baseIri: pathToFileURL(query.path).href };
      return (await naming(query.path, () => connection.request(ReformulateDocument, variables))).reformulate;
    }),
  );
  await print(`${printableLines(sparql.trimEnd())}\n`);
}

export function addReformulateCommand(program: Command): void {
  program
    .command('reformulate')
    .description("print SPARQL that finds a query's inferred answers in the data as it is")
    .usage('[options] --schema <file...> <query-file>')
    .argument('[query-file]', 'a SPARQL query')
    .requiredOption('--schema <file...>', `the schema: ${RDF_SYNTAXES}`)
    .addOption(entailmentOption())
    .addOption(prefixesOption())
    .addOption(serverOption())
    .action(reformulate);
}

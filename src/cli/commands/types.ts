import { Readable } from 'node:stream';
import { type Command, Option } from 'commander';
import { loadSnapshot } from '../../client/load-snapshot.js';
import { printTypes } from '../../client/print-types.js';
import type { LoadedViewSet } from '../../engine/view-set.js';
import { InputError } from '../../rdf/input-error.js';
import { follow } from '../api/follow.js';
import { print } from '../display/output.js';
import { checkOutputFile, writeAtomically } from '../files/output-file.js';
import { interruptible } from '../interruption.js';
import { graphqlUrl, nonBlank } from '../options/values.js';

interface TypesOptions {
  readonly server?: string;
  readonly viewSet?: string;
  readonly out?: string;
}

async function fetchViews(url: string, viewSet: string, signal: AbortSignal): Promise<LoadedViewSet> {
  const live = await follow({ url, viewSet, signal });
  const { loaded } = live;
  await live.close();
  return loaded;
}

function openViews(snapshot: string | undefined, { server, viewSet }: TypesOptions): Promise<LoadedViewSet> {
  if (snapshot !== undefined && !server && !viewSet) return loadSnapshot(snapshot);
  if (snapshot === undefined && server && viewSet)
    return interruptible((signal) => fetchViews(server, viewSet, signal));
  throw new InputError('INVALID_VALUE', 'Give either a snapshot file alone, or --server and --view-set.');
}

async function types(snapshot: string | undefined, options: TypesOptions): Promise<void> {
  const { out } = options;
  if (out !== undefined) await checkOutputFile(out, snapshot === undefined ? [] : [snapshot]);
  const text = printTypes((await openViews(snapshot, options)).manifest);
  await (out === undefined ? print(text) : writeAtomically(out, Readable.from(Buffer.from(text))));
}

export function addTypesCommand(program: Command): void {
  program
    .command('types')
    .description("write TypeScript types for a view set's queries")
    .usage('(<snapshot> | --server <url> --view-set <name>) [--out <file>]')
    .argument('[snapshot]', 'a file saved by "recommend --snapshot"')
    .addOption(new Option('--server <url>', 'a running service; VIEWSMITH_TOKEN is sent to it').argParser(graphqlUrl))
    .option('--view-set <name>', 'the view set there', nonBlank)
    .option('--out <file>', 'the .ts file to write (default: standard output)')
    .action(types);
}

import { availableParallelism } from 'node:os';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Logger } from 'pino';
import { loadSnapshot } from '../../client/load-snapshot.js';
import type { EdgeOptions } from '../../edge/server.js';
import { isLoopback } from '../../http/provenance.js';
import { InputError } from '../../rdf/input-error.js';
import { credentialsIn, type Endpoint, resolveSettings } from '../../sources/endpoint/settings.js';
import { follow } from '../api/follow.js';
import { print, printNotice } from '../display/output.js';
import { createLogger } from '../environment.js';
import { naming } from '../failure.js';
import { interruptible, untilAborted } from '../interruption.js';
import { prefixesIn, prefixesOption } from '../options/prefixes.js';
import { sourceCredentials } from '../options/source.js';
import { graphqlUrl, nonBlank, positiveNumber, wholeNumber } from '../options/values.js';

const DEFAULT_PORT = 4001;
const DEFAULT_MAX_ROWS = 1_000_000;
const TIME_LIMIT_SECONDS = { usual: 30, most: 86_400 };
const MAX_THREADS = 1024;

interface EdgeCommandOptions {
  readonly server?: string;
  readonly viewSet?: string;
  readonly copyDir?: string;
  readonly port: number;
  readonly host: string;
  readonly allowHost?: readonly string[];
  readonly allowOrigin?: readonly string[];
  readonly maxRows: number;
  readonly timeLimit: number;
  readonly threads?: number;
  readonly passThrough?: boolean;
  readonly prefixes?: string;
  readonly fallback?: string;
  readonly fallbackGraph?: readonly string[];
  readonly fallbackTimeout?: number;
}

type Views = Pick<EdgeOptions, 'views' | 'status'> & { close?(): Promise<void> };

/** For an option that may be repeated. One that takes several words would swallow the snapshot's path. */
function each(parse: (text: string) => string): (text: string, earlier?: readonly string[]) => string[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function origin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/`) return url.origin;
  if (text === '*') return text;
  throw new InvalidArgumentError("Expected an origin such as https://app.example.org, or '*'.");
}

function timeLimit(text: string): number {
  if (positiveNumber(text) <= TIME_LIMIT_SECONDS.most) return positiveNumber(text);
  throw new InvalidArgumentError(`Expected at most ${TIME_LIMIT_SECONDS.most} seconds.`);
}

function hostName(text: string): string {
  if (/^[\w.-]+$/.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError('Expected a name such as sparql.example.org, without a port.');
}

async function fallbackOf(options: EdgeCommandOptions): Promise<Endpoint | undefined> {
  const { fallback: endpoint, fallbackGraph: graphs, fallbackTimeout: timeoutSeconds } = options;
  if (endpoint !== undefined) {
    return naming('--fallback', () =>
      resolveSettings({ endpoint, graphs, timeoutSeconds, credentials: credentialsIn(sourceCredentials()) }),
    );
  }
  if (options.passThrough) throw new InputError('CONFLICT', '--pass-through needs --fallback.');
  if (!graphs && !timeoutSeconds) return undefined;
  throw new InputError('CONFLICT', '--fallback-graph and --fallback-timeout need --fallback.');
}

async function openViews(
  snapshot: string | undefined,
  { server: url, viewSet, copyDir }: EdgeCommandOptions,
  logger: Logger,
  signal: AbortSignal,
): Promise<Views> {
  if (snapshot !== undefined && url === undefined && viewSet === undefined && copyDir === undefined) {
    const views = await loadSnapshot(snapshot);
    return { views: () => views };
  }
  if (snapshot !== undefined || url === undefined || viewSet === undefined) {
    throw new InputError('INVALID_VALUE', 'Give either a snapshot file alone, or --server and --view-set.');
  }
  const live = await follow({ url, viewSet, copyDir, signal });
  live.on('error', ({ code, message }) => logger.warn({ code }, message));
  live.on('version', () => logger.info({ version: live.version }, 'A new version answers'));
  return { views: () => live.loaded, status: () => live.status(), close: live.close };
}

async function edge(snapshot: string | undefined, options: EdgeCommandOptions, signal: AbortSignal): Promise<void> {
  const { host, port, maxRows, allowHost: allowedHosts = [], allowOrigin: allowedOrigins = [] } = options;
  const { timeLimit: timeLimitSeconds, threads = availableParallelism(), passThrough } = options;
  const [fallback, prefixes] = [await fallbackOf(options), await prefixesIn(options.prefixes)];
  const [logger, { startEdge }] = await Promise.all([createLogger('info'), import('../../edge/server.js')]);
  const { close, ...views } = await openViews(snapshot, options, logger, signal);
  try {
    const running = await startEdge({
      ...views,
      host,
      port,
      allowedHosts,
      allowedOrigins,
      maxRows,
      timeLimitSeconds,
      threads,
      fallback,
      passThrough,
      prefixes,
      logger,
    });
    try {
      if (!isLoopback(host)) printNotice(`warning: The edge asks for no token. Whoever reaches ${host} can query it.`);
      await print(`The edge is ready at ${running.url}\n`);
      await untilAborted(signal);
    } finally {
      await running.close();
    }
  } finally {
    await close?.();
  }
}

export function addEdgeCommand(program: Command): void {
  program
    .command('edge')
    .description('run a SPARQL endpoint that answers from a view set')
    .usage('(<snapshot> | --server <url> --view-set <name>) [options]')
    .argument('[snapshot]', 'a file saved by "recommend --snapshot"')
    .optionsGroup('Following a service:')
    .addOption(new Option('--server <url>', 'the service; VIEWSMITH_TOKEN is sent to it').argParser(graphqlUrl))
    .option('--view-set <name>', 'the view set to follow')
    .option('--copy-dir <folder>', 'keep a copy here, to start from while the service is down')
    .optionsGroup('Endpoint:')
    .option('--port <number>', 'where to listen; 0 takes a free port', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <host>', 'the address to listen on', nonBlank, '127.0.0.1')
    .option('--allow-host <name>', 'accept this name in the Host header; repeatable', each(hostName))
    .option('--allow-origin <origin>', "let this origin's web pages query, or '*' for all; repeatable", each(origin))
    .option('--max-rows <count>', 'refuse a longer answer', wholeNumber(0, Number.MAX_SAFE_INTEGER), DEFAULT_MAX_ROWS)
    .option('--time-limit <seconds>', 'give up a query that takes longer', timeLimit, TIME_LIMIT_SECONDS.usual)
    .option(
      '--threads <count>',
      'slow queries that may run at once (default: one for each core)',
      wholeNumber(1, MAX_THREADS),
    )
    .addOption(prefixesOption())
    .optionsGroup('Queries that the views cannot answer:')
    .option('--fallback <url>', 'reformulate them, and send them to this SPARQL endpoint')
    .option(
      '--fallback-graph <iri>',
      'a named graph to read there; repeatable (default: the default graph)',
      each(String),
    )
    .option('--fallback-timeout <seconds>', 'for one query (default: 60)', positiveNumber)
    .option('--pass-through', 'send it, untouched, what cannot be read or reformulated')
    .addHelpText(
      'after',
      '\nCredentials for the fallback: VIEWSMITH_SOURCE_USER and VIEWSMITH_SOURCE_PASSWORD, or VIEWSMITH_SOURCE_TOKEN.',
    )
    .action((snapshot: string | undefined, options: EdgeCommandOptions) =>
      interruptible((signal) => edge(snapshot, options, signal)),
    );
}

import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../rdf/input-error.js';
import type { CredentialFields } from '../../sources/endpoint/settings.js';
import type {
  DefaultGraph,
  PostgresSourceInput,
  RegisterSourceInput,
  TripleColumnsInput,
} from '../generated/graphql.js';
import { illFormedIrisOption, RDF_SYNTAXES } from './data.js';
import { positiveNumber, wholeNumber } from './values.js';

export interface SourceOptions {
  readonly data?: readonly string[];
  readonly allowIllFormedIris?: boolean;
  readonly dataGraph?: string;
  readonly defaultGraph?: Lowercase<DefaultGraph>;
  readonly endpoint?: string;
  readonly graph?: string[];
  readonly maxConcurrentRequests?: number;
  readonly stableBlankNodes?: boolean;
  readonly postgres?: string;
  readonly table?: string;
  readonly columns?: TripleColumnsInput;
  readonly sourceTimeout?: number;
}

/** A store of the user's own. */
export type OwnStore = Omit<RegisterSourceInput, 'name'>;

function tripleColumns(text: string): TripleColumnsInput {
  // A comma within double quotes is part of a name.
  const names = text.match(/(?:"[^"]*"|[^,])+/g) ?? [];
  if (names.length !== 3 && names.length !== 4) {
    throw new InvalidArgumentError(
      'Expected three names, such as subject,predicate,object, or four with that of the graph.',
    );
  }
  const [subject, predicate, object, graph] = names.map((name) => name.trim());
  return { subject, predicate, object, graph };
}

/** The URLs have no parser, whose refusal would repeat them with their passwords. */
export function addSourceOptions(command: Command): void {
  const endpointOptions = [
    new Option('--endpoint <url>', 'a SPARQL endpoint'),
    new Option('--graph <iri...>', "the only named graphs to read (default: the server's own dataset)"),
    new Option('--max-concurrent-requests <number>', 'to the endpoint (default: 2)').argParser(wholeNumber(1, 64)),
    new Option('--stable-blank-nodes', 'the endpoint keeps its blank node labels between responses'),
  ];
  const postgresOptions = [
    new Option('--postgres <url>', 'a database with a table of terms in N-Triples syntax'),
    new Option('--table <name>', 'that table, as name or schema.name'),
    new Option('--columns <list>', 'its three columns, or four with the graph (default: s,p,o)').argParser(
      tripleColumns,
    ),
  ];
  const timeout = new Option('--source-timeout <seconds>', 'for a request (default: 60) or a statement (default: 600)');
  command
    .optionsGroup('Source (one of --data, --endpoint and --postgres):')
    .option('--data <file...>', `${RDF_SYNTAXES}; several files add up`)
    .addOption(illFormedIrisOption().conflicts(['endpoint', 'postgres']))
    .addOption(
      new Option('--data-graph <iri>', 'the named graph that the files are loaded into').conflicts([
        'endpoint',
        'postgres',
      ]),
    )
    .addOption(
      new Option(
        '--default-graph <rule>',
        'the merge of all graphs, or only what is in no named graph (default: union)',
      ).choices(['union', 'strict']),
    );
  for (const option of endpointOptions) command.addOption(option.conflicts(['data', 'postgres']));
  for (const option of postgresOptions) command.addOption(option.conflicts(['data', 'endpoint']));
  command
    .addOption(timeout.argParser(positiveNumber).conflicts('data'))
    .addHelpText(
      'after',
      '\nCredentials for a source: VIEWSMITH_SOURCE_USER and VIEWSMITH_SOURCE_PASSWORD, or VIEWSMITH_SOURCE_TOKEN.',
    );
}

function credential(name: 'USER' | 'PASSWORD' | 'TOKEN'): string | undefined {
  return process.env[`VIEWSMITH_SOURCE_${name}`] || undefined;
}

export function sourceCredentials(): CredentialFields {
  return { user: credential('USER'), password: credential('PASSWORD'), token: credential('TOKEN') };
}

/** What the URL holds comes first. One that is malformed is left for the service to refuse. */
function withCredentials(text: string): string {
  if (!URL.canParse(text)) return text;
  const url = new URL(text);
  url.username ||= encodeURIComponent(credential('USER') ?? '');
  url.password ||= encodeURIComponent(credential('PASSWORD') ?? '');
  return url.href;
}

function postgresInput(url: string, { table, columns, sourceTimeout }: SourceOptions): PostgresSourceInput {
  if (table === undefined) throw new InputError('INVALID_VALUE', '--postgres needs --table.');
  return { url: withCredentials(url), table, columns, timeoutSeconds: sourceTimeout };
}

export function defaultGraphOf({ defaultGraph }: SourceOptions): DefaultGraph | undefined {
  return defaultGraph && (defaultGraph === 'strict' ? 'STRICT' : 'UNION');
}

/** Undefined if the source is made of files. */
export function ownStore(options: SourceOptions): OwnStore | undefined {
  const { data, endpoint, postgres, graph, sourceTimeout, maxConcurrentRequests, stableBlankNodes } = options;
  if (data) return undefined;
  const defaultGraph = defaultGraphOf(options);
  if (postgres !== undefined) return { postgres: postgresInput(postgres, options), defaultGraph };
  if (endpoint === undefined) throw new InputError('INVALID_VALUE', 'Name a source: --data, --endpoint or --postgres.');
  const settings = { graphs: graph, timeoutSeconds: sourceTimeout, maxConcurrentRequests, stableBlankNodes };
  return { sparql: { endpoint, ...sourceCredentials(), ...settings }, defaultGraph };
}

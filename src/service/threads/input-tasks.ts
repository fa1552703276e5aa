import { checkAnswerable } from '../../engine/answerable.js';
import type { Algebra, WorkloadQuery } from '../../query/algebra/algebra.js';
import type { FoldedQuery, NamedQuery } from '../../query/log/family.js';
import { type LogSummary, QueryLog } from '../../query/log/query-log.js';
import { parseQuery, readSyntax, translateWritten } from '../../query/parse.js';
import type { QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import type { Prefixes } from '../../query/syntax/predefined-prefixes.js';
import { InputError, type Place } from '../../rdf/input-error.js';
import { type QueryLimits, READ_CEILINGS, type ReadLimits } from '../../rdf/read-limits.js';
import { readSchemaDocument, schemaFrom } from '../../rdf/read-schema.js';
import type { Entailment, RdfsSchema } from '../../rdf/schema.js';
import type { Triple } from '../../rdf/term.js';
import { unfold } from '../../reformulation/owl/unfold.js';
import { type FlatUnions, reformulate } from '../../reformulation/reformulate.js';
import type { SizedView } from '../../rewriting/cover.js';
import { rewriteEitherWay } from '../../rewriting/rewriter.js';
import { readOwnView } from '../../search/explain/own-views.js';
import { decompose } from '../../search/problem/decompose.js';
import { type OwlDifferences, owlDifferences } from '../../search/report/owl-advice.js';
import { printReformulation } from '../../sources/sparql/query-printer.js';
import type { StatedSchema } from '../schemas/stated-schema.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import type { RegisteredQuery } from '../workloads/queries.js';

export interface QueryInput {
  readonly sparql: string;
  readonly baseIri?: string;
  readonly parameters?: readonly string[];
}

export interface DocumentInput {
  readonly content: string;
  readonly mediaType?: string | null;
  readonly baseIri?: string | null;
}

/** What a caller needs to know of a query in order to ask it. */
export type Signature = Pick<Algebra, 'form' | 'variables'>;

export interface FoldedLogs {
  readonly summaries: readonly Payload<LogSummary>[];
  readonly queries: readonly FoldedQuery[];
}

function placeOf(text: string, offset: number): Place {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

/** Refuses a query that cannot be stored or answered. */
function check({ sparql, baseIri, parameters }: QueryInput, limits: QueryLimits): void {
  const nul = sparql.indexOf('\0');
  if (nul >= 0) throw new InputError('SYNTAX', 'The query holds the character U+0000.', placeOf(sparql, nul));
  checkAnswerable(sparql, baseIri, parameters, limits);
}

function signature({ sparql, baseIri, parameters }: QueryInput, limits: QueryLimits): Signature {
  const { form, variables } = parseQuery(sparql, baseIri, parameters, limits);
  return { form, variables };
}

/** Of a query that has been accepted, whatever the limits are now. */
function parse({ name, weight, sparql, baseIri, parameters }: RegisteredQuery): WorkloadQuery {
  return { name, weight, query: parseQuery(sparql, baseIri, parameters, READ_CEILINGS) };
}

function ownView(name: string, query: QueryInput, limits: QueryLimits): ViewDefinition {
  parseQuery(query.sparql, query.baseIri, [], limits);
  return readOwnView(name, query.sparql, query.baseIri);
}

async function foldLogs(
  logs: readonly AsyncIterable<Uint8Array>[],
  limits: ReadLimits,
  prefixes: Prefixes,
): Promise<FoldedLogs> {
  const log = new QueryLog((sparql) => check({ sparql }, limits), limits, prefixes);
  const summaries: Payload<LogSummary>[] = [];
  for (const [at, bytes] of logs.entries()) {
    const mistakes = new Mistakes();
    const summary = await mistakes.attempt(['logs', at], () => log.read(bytes));
    summaries.push(summary ? accepted(summary) : mistakes.refusal());
  }
  return { summaries, queries: await log.queries() };
}

/** The schema and its warnings, in JSON. */
async function readSchema(
  documents: readonly DocumentInput[],
  stated: StatedSchema | null,
  limits: ReadLimits,
  entailment: Entailment,
): Promise<Payload<string[]>> {
  const mistakes = new Mistakes();
  const triples: Triple[][] = [];
  for (const [at, { content, mediaType, baseIri }] of documents.entries()) {
    if (!mistakes.checkBaseIri(['documents', at, 'baseIri'], baseIri)) continue;
    const document = { content, mediaType: mediaType ?? undefined, baseIri: baseIri ?? undefined };
    const path = ['documents', at, 'content'];
    triples.push((await mistakes.attempt(path, () => readSchemaDocument(document, at, limits, entailment))) ?? []);
  }
  if (mistakes.found) return mistakes.refusal();
  const { schema, warnings } = schemaFrom(triples.flat().concat(stated?.triples ?? []), entailment);
  return accepted([JSON.stringify(schema), JSON.stringify([...warnings, ...(stated?.warnings ?? [])])]);
}

// These take the schema in JSON, which is quicker to hand to a thread than its many arrays.

function flatUnions({ sparql, baseIri }: QueryInput, schema: string, minimal: boolean): FlatUnions {
  const rules: RdfsSchema = JSON.parse(schema);
  return reformulate(unfold(parseQuery(sparql, baseIri, [], READ_CEILINGS), rules), rules, { minimal });
}

function reformulatedSparql({ sparql, baseIri }: QueryInput, schema: string): string {
  return printReformulation(parseQuery(sparql, baseIri, [], READ_CEILINGS), JSON.parse(schema));
}

/** Undefined for one that the views cannot answer. */
function rewriteAliases(
  aliases: readonly NamedQuery[],
  views: readonly SizedView[],
  schemaText: string,
  isSaturated: boolean,
): (QueryRewriting | undefined)[] {
  const schema: RdfsSchema = JSON.parse(schemaText);
  const catalogue = { views, schema, unapplied: isSaturated ? undefined : schema };
  return aliases.map(({ name, sparql, parameters }) => {
    const syntax = readSyntax(sparql, READ_CEILINGS);
    const { outcome } = rewriteEitherWay(
      name,
      (isFrugal) => translateWritten(syntax, undefined, parameters, isFrugal),
      catalogue,
    );
    return 'lacks' in outcome ? undefined : outcome;
  });
}

function unfoldWorkload(workload: readonly WorkloadQuery[], schema: string): WorkloadQuery[] {
  const rules: RdfsSchema = JSON.parse(schema);
  return workload.map(({ name, weight, query }) => {
    try {
      return { name, weight, query: unfold(query, rules) };
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.code, `The query ${JSON.stringify(name)} is refused. ${error.message}`)
        : error;
    }
  });
}

function compareWithOwl(workload: readonly WorkloadQuery[], schema: string): OwlDifferences {
  return owlDifferences(workload, JSON.parse(schema));
}

/** Refuses a workload whose unions would be too large. */
function checkPreReformulation(queries: readonly Parameters<typeof parse>[0][], schema: string): void {
  decompose(unfoldWorkload(queries.map(parse), schema), JSON.parse(schema), 'PRE_REFORMULATION');
}

/** The work on a user's input that may take long. Each takes and gives plain data, and may throw `InputError`. */
export const INPUT_TASKS = {
  check,
  signature,
  parse,
  foldLogs,
  readSchema,
  readOwnView: ownView,
  flatUnions,
  reformulatedSparql,
  checkPreReformulation,
  rewriteAliases,
  unfoldWorkload,
  compareWithOwl,
};

export type TaskName = keyof typeof INPUT_TASKS;

export type Task<Name extends TaskName> = readonly [Name, ...Parameters<(typeof INPUT_TASKS)[Name]>];

export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof INPUT_TASKS)[Name]>>;

export async function perform<Name extends TaskName>([name, ...given]: Task<Name>): Promise<TaskResult<Name>> {
  return await Reflect.apply(INPUT_TASKS[name], undefined, given);
}

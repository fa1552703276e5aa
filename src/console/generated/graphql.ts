/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** A blank node label that an answer has shown names that node. Any other blank node is a new one. */
export type ChangeTriplesInput = {
  /** The triples to remove first, in Turtle or TriG. One that is not stated is passed over. Under UNION, one without a graph leaves every graph. */
  delete?: string | null | undefined;
  /** The triples to add, in Turtle or TriG. */
  insert?: string | null | undefined;
  /** The id of a hosted `Source`. */
  sourceId: string | number;
};

/** How the cost of a set of views is estimated. */
export type CostModel =
  /** Storage is the snapshot's bytes, and evaluation the engine's work. Joins are estimated from counted pairs of triple patterns, and the chosen views are counted before they are reported. */
  | 'CALIBRATED'
  /** Exact counts for single triple patterns. Joins assume independent columns with uniform values. */
  | 'PAPER';

/** The weights of the cost model. One that is left out keeps its default. */
export type CostWeightsInput = {
  /** c2: within evaluation, the weight of selections and joins. Default: 1. */
  cpu?: number | null | undefined;
  /** cr: the weight of answering the workload from the views. Default: 1. */
  evaluation?: number | null | undefined;
  /** f: the factor by which each atom of a view multiplies its maintenance. Default: 2. */
  fanOut?: number | null | undefined;
  /** c1: within evaluation, the weight of reading views. Default: 1. */
  io?: number | null | undefined;
  /** cm: the weight of keeping the views up to date. Default: 0.5. */
  maintenance?: number | null | undefined;
  /** cs: the weight of the space that the views take. Default: 1. */
  storage?: number | null | undefined;
};

/** What a query matches outside GRAPH, if it has no FROM. */
export type DefaultGraph =
  /** Only the triples that were written to no named graph. Not for an endpoint. */
  | 'STRICT'
  /** The merge of all graphs, in which a triple counts once. For an endpoint, what the server or `graphs` makes it. */
  | 'UNION';

/** An RDF document. */
export type DocumentInput = {
  /** What relative IRIs resolve against, until the document declares a base. */
  baseIri?: string | null | undefined;
  /** N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD. */
  content: string;
  /** Such as `text/turtle`. Detected from the content when absent. */
  mediaType?: string | null | undefined;
};

/** The rules that a schema is read under. */
export type Entailment =
  /** Also inverse, symmetric, transitive and equivalent properties, equivalent classes, intersections, unions, `someValuesFrom` and `hasValue`. */
  | 'OWL'
  /** Subclasses, subproperties, domains and ranges. */
  | 'RDFS';

/** Which views to build, and under what name. */
export type MaterializeViewSetInput = {
  /** A name that exists moves to the new views once they are whole. */
  name: string;
  /** The id of a `Recommendation`. */
  recommendationId: string | number;
};

/** The value of one of a query's parameters. */
export type ParameterInput = {
  /** The variable, without `?`. */
  name: string;
  /** It need not occur in the data. Give this or `values`. */
  value?: string | null | undefined;
  /** For a parameter that is a list. */
  values?: Array<string> | null | undefined;
};

/** Values that a parameter has had. */
export type ParameterSamplesInput = {
  /** Its name, without `?`. */
  parameter: string;
  /** At most 5. For a list, some of its members. */
  values: Array<string>;
};

/** A table in PostgreSQL to read. No field gives the credentials back. */
export type PostgresSourceInput = {
  /** The table's columns. Default: s, p and o. */
  columns?: TripleColumnsInput | null | undefined;
  /** `name` or `schema.name`, written as in SQL. It holds terms in N-Triples syntax. */
  table: string;
  /** Seconds for one statement. Default: 600. */
  timeoutSeconds?: number | null | undefined;
  /** `postgres://user:password@host:port/database`, optionally with `sslmode`. */
  url: string;
};

/** A further name for some of what a workload query asks. */
export type QueryAliasInput = {
  /** What the application calls the query. Unique in the workload. */
  name: string;
  /** Variables, without `?`, that the caller binds each time. One that a VALUES of one variable assigns is a list. */
  parameters?: Array<string> | null | undefined;
  /** A query that the views for the workload query can answer. */
  sparql: string;
};

/** The kind of answer that a query has. */
export type QueryForm =
  /** Yes or no. */
  | 'ASK'
  /** A graph made from the query's template. */
  | 'CONSTRUCT'
  /** The graph of the triples whose subject is one of the resources. */
  | 'DESCRIBE'
  /** Rows of solutions. */
  | 'SELECT';

/** How inferences get into the views. */
export type Reasoning =
  /** Search as if the data were saturated, then reformulate the chosen views. The data stays as it is. */
  | 'POST_REFORMULATION'
  /** Reformulate the queries first, and search for views of every term of their unions. */
  | 'PRE_REFORMULATION'
  /** Add every inference to a temporary copy of the data, and read that. For hosted sources only. */
  | 'SATURATION';

/** A schema in documents, in a source, or in both. */
export type RegisterSchemaInput = {
  /** Their statements are merged. */
  documents?: Array<DocumentInput>;
  /** The rules to read it under. Default: RDFS. */
  entailment?: Entailment | null | undefined;
  /** A label for people. */
  name: string;
  /** The id of a `Source` whose own statements are added, as they are now. */
  sourceId?: string | number | null | undefined;
};

/** With neither `sparql` nor `postgres`, the service hosts the triples. */
export type RegisterSourceInput = {
  /** It cannot be changed later. Default: UNION. */
  defaultGraph?: DefaultGraph | null | undefined;
  /** A label for people. */
  name: string;
  /** The table that has the triples. */
  postgres?: PostgresSourceInput | null | undefined;
  /** The endpoint that has the triples. */
  sparql?: SparqlSourceInput | null | undefined;
};

/** Queries, query logs, or both. They must give at least one query. */
export type RegisterWorkloadInput = {
  /** False leaves out the `aliases` of the logs' queries, which take room in the snapshot. Default: true. */
  keepAliases?: boolean | null | undefined;
  /** The texts of access logs, JSON Lines, or URL-encoded queries, one a line. They fold into weighted queries with parameters. POST a large log to `/workloads?name=NAME` instead. */
  logs?: Array<string> | null | undefined;
  /** A label for people. */
  name: string;
  /** Each with a name of its own. */
  queries?: Array<WorkloadQueryInput>;
  /** Go on without the queries that are `UNSUPPORTED` or `LIMIT_EXCEEDED`. `Workload.skipped` lists them. */
  skipUnsupported?: boolean | null | undefined;
};

/** What a token may do within its team. */
export type Role =
  /** Queries, subscriptions and downloads. It is what an app server needs. */
  | 'READER'
  /** Mutations and uploads as well. It makes readers' tokens, and lists and revokes all of its team. */
  | 'WRITER';

/** What a search is busy with. */
export type SearchPhase =
  /** Nothing: it has ended, and will not change again. */
  | 'DONE'
  /** Waiting for a worker. */
  | 'QUEUED'
  /** Looking for a cheaper set of views. The time limit runs, except while chosen views are counted. */
  | 'SEARCHING'
  /** Counting the workload's triple patterns in the source. */
  | 'STATISTICS';

/** Whether a search has ended, and how. */
export type SearchStatus =
  /** It was cancelled. If it had reached the phase SEARCHING, its best state is the recommendation. */
  | 'CANCELLED'
  /** It ended without a recommendation. `error` says why. */
  | 'FAILED'
  /** It waits for a worker. */
  | 'QUEUED'
  /** A worker has it. */
  | 'RUNNING'
  /** It ended with a recommendation, also if a limit stopped it. */
  | 'SUCCEEDED';

/** Where the triples of a source are. */
export type SourceKind =
  /** In the service. The source starts empty. */
  | 'HOSTED'
  /** In a table of another PostgreSQL, which the service only reads. */
  | 'POSTGRES'
  /** Behind a SPARQL endpoint, which the service only reads. */
  | 'SPARQL';

/** A SPARQL endpoint to read. No field gives the credentials back. */
export type SparqlSourceInput = {
  /** Its http or https URL. */
  endpoint: string;
  /** IRIs of the only named graphs that are read. The default graph is their merge. With none, the graphs are the server's own. */
  graphs?: Array<string> | null | undefined;
  /** The most requests that one process of the service has under way at a time. Default: 2. */
  maxConcurrentRequests?: number | null | undefined;
  /** For Basic authentication, with `user`. */
  password?: string | null | undefined;
  /** Whether the server gives a blank node the same label in every response. Default: false. */
  stableBlankNodes?: boolean | null | undefined;
  /** Seconds for one request, up to the last byte of its answer. Default: 60. */
  timeoutSeconds?: number | null | undefined;
  /** For Bearer authentication. */
  token?: string | null | undefined;
  /** For Basic authentication. */
  user?: string | null | undefined;
};

/** What to find views for, and how. A setting that is absent or null takes its default. */
export type StartSearchInput = {
  /** Whether views with the same body are fused at once, which spares the states between. Default: true. */
  aggressiveViewFusion?: boolean | null | undefined;
  /** How costs are estimated. Default: CALIBRATED. */
  costModel?: CostModel | null | undefined;
  /** Bytes that the search may hold in states. It then stops and keeps its best state. Default: 536870912. */
  memoryLimitBytes?: string | null | undefined;
  /** A label for people, to tell it from others in the history. */
  name?: string | null | undefined;
  /** How inferences get into the views. Default: POST_REFORMULATION. */
  reasoning?: Reasoning | null | undefined;
  /** The id of an `RdfSchema`. Without one, nothing is inferred. */
  schemaId?: string | number | null | undefined;
  /** The id of the `Source` that gives the statistics. */
  sourceId: string | number;
  /** The id of an earlier `Recommendation`, whose views are kept where they still pay. COVER alone. See `Recommendation.changes`. */
  startFrom?: string | number | null | undefined;
  /** Which states are discarded. Default: TRIPLE_TABLE, ALL_VARIABLES. */
  stopConditions?: Array<StopCondition> | null | undefined;
  /** The most bytes that the views may take, by their estimate. For COVER and PRUNING. Default: none. */
  storageBudgetBytes?: string | null | undefined;
  /** How the search moves through the sets of views. Default: COVER. */
  strategy?: Strategy | null | undefined;
  /** Seconds for the search itself, once the statistics are in. It then keeps its best state. Default: 30. */
  timeLimitSeconds?: number | null | undefined;
  /** What each part of the cost counts for. */
  weights?: CostWeightsInput | null | undefined;
  /** The id of the `Workload` to find views for. */
  workloadId: string | number;
};

/** States that a search discards. */
export type StopCondition =
  /** Those with a view that has no constant. */
  | 'ALL_VARIABLES'
  /** Those with a view that holds every triple. */
  | 'TRIPLE_TABLE';

/** Why a search stopped. */
export type StopReason =
  /** The best cost came within 0.01% of the lower bound. */
  | 'BOUND_MET'
  /** `cancelSearch` was called. */
  | 'CANCELLED'
  /** The strategy had nothing left to try. */
  | 'COMPLETED'
  /** The states that it held reached its memory limit. */
  | 'MEMORY_LIMIT'
  /** Its time was up. A longer search may find a cheaper state. */
  | 'TIME_LIMIT';

/** How a search moves through the sets of views. */
export type Strategy =
  /** Chooses among all connected parts of the queries at once, and bounds how far from the best that is. */
  | 'COVER'
  /** Depth first, with the kinds of transition in a fixed order. Given time, it reaches every state. */
  | 'DFS'
  /** Exhaustive, with transitions in any order, so it meets the same state many times. For comparison. */
  | 'EXNAIVE'
  /** Exhaustive, cheapest state first, with the kinds of transition in a fixed order. It holds many states. */
  | 'EXSTR'
  /** Lists each query's states, then combines them and keeps only the best combination. For comparison. */
  | 'GREEDY'
  /** Goes on from the best state of each kind of transition. Quicker, and may miss the best state. */
  | 'GSTR'
  /** Combines each query's best state, and those with a view that another query could share. For comparison. */
  | 'HEURISTIC'
  /** Lists each query's states, then combines them and drops those that another beats. For comparison. */
  | 'PRUNING';

/** The table's columns. */
export type TripleColumnsInput = {
  /** The column of the graph, written as in SQL, if there is one. A row with NULL there is in the default graph. */
  graph?: string | null | undefined;
  /** The column of the object, written as in SQL. */
  object: string;
  /** The column of the predicate, written as in SQL. */
  predicate: string;
  /** The column of the subject, written as in SQL. */
  subject: string;
};

/** With `queries` or `logs`, all queries are replaced. With neither, they stay. */
export type UpdateWorkloadInput = {
  /** As for `registerWorkload`. */
  keepAliases?: boolean | null | undefined;
  /** As for `registerWorkload`. */
  logs?: Array<string> | null | undefined;
  /** Its new label. */
  name?: string | null | undefined;
  /** As for `registerWorkload`. */
  queries?: Array<WorkloadQueryInput> | null | undefined;
  /** As for `registerWorkload`. */
  skipUnsupported?: boolean | null | undefined;
  /** The id of a `Workload`. */
  workloadId: string | number;
};

/** The state of a view set's latest build. */
export type ViewSetStatus =
  /** It is queued or running. The version before, if any, stays in service. */
  | 'BUILDING'
  /** The view set has been deleted, with its versions. Only the last event of `viewSetChanged` has this status. */
  | 'DELETED'
  /** It failed, and `error` says why. The version before, if any, stays in service. */
  | 'FAILED'
  /** It succeeded. Its version, or a later one made by changes, is in service. */
  | 'READY';

/** The kind of a warning. */
export type WarningCode =
  /** A query needs a view of every triple. */
  | 'COPY_OF_TRIPLES'
  /** A triple pattern matches nothing, which may be a misspelt IRI. */
  | 'EMPTY_ATOM'
  /** The schema states no subclass, subproperty, domain or range. */
  | 'EMPTY_SCHEMA'
  /** The source holds no triples, so the estimates say little. */
  | 'EMPTY_SOURCE'
  /** The schema uses OWL that adds no inferences: under RDFS any, and under OWL such as owl:sameAs. */
  | 'IGNORED_OWL'
  /** A statement of the schema has no meaning under the four RDFS rules, and was left out. */
  | 'IGNORED_STATEMENT'
  /** A log shows one value in a place of a query, and a view for all values there would be too large. */
  | 'ONE_VALUE_ONLY'
  /** The built snapshot is larger than the storage budget of its search. */
  | 'OVER_BUDGET'
  /** Queries would or may have more answers if the schema's entailment were OWL. */
  | 'OWL_WOULD_CHANGE'
  /** The endpoint rounds or respells literals, and views hold them as it returns them. */
  | 'RESPELT_TERMS'
  /** The source could not finish a count, which is estimated from a sample instead. */
  | 'SAMPLED_COUNT'
  /** A query asks for the schema's own statements, which are data only if they are loaded as data too. */
  | 'SCHEMA_NOT_DATA'
  /** The endpoint's default graph includes triples of the server's own. */
  | 'SYSTEM_TRIPLES'
  /** The views cannot answer an alias of a query, so the view set lacks that name. */
  | 'UNANSWERED_ALIAS'
  /** The search ended before it had counted all of its views, or the source would not count them. */
  | 'UNCOUNTED_VIEWS';

/** One query of a workload. */
export type WorkloadQueryInput = {
  /** Further names that the view set answers, each with a narrower text, such as the lines of a log with one LIMIT. The search does not weigh them. */
  aliases?: Array<QueryAliasInput> | null | undefined;
  /** What relative IRIs resolve against, until the query declares a BASE. */
  baseIri?: string | null | undefined;
  /** What the application calls the query. Unique in the workload. */
  name: string;
  /** Variables, without `?`, that the caller binds each time. One that a VALUES of one variable assigns is a list. */
  parameters?: Array<string> | null | undefined;
  /** A few values that its parameters have had, for trying it out. They are in no snapshot. */
  samples?: Array<ParameterSamplesInput> | null | undefined;
  /** Subjects and objects of its text that were the only value that a log showed in their place. A search makes views for all values there, unless those would be too large. */
  soleValues?: Array<string> | null | undefined;
  /** A SELECT, ASK, CONSTRUCT or DESCRIBE in SPARQL 1.1. */
  sparql: string;
  /** How often the query runs, relative to the others. Above 0. Default: 1. */
  weight?: number | null | undefined;
};

export type ShownCostFragment = { storage: number, evaluation: number, maintenance: number, total: number };

export type ViewDefinitionFragment = { name: string, columns: Array<string>, counted: boolean, nonLiteral: Array<string>, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> };

export type ShownRewritingFragment = { query: { name: string, weight: number, parameters: Array<string> }, views: Array<{ name: string }>, cost: { evaluation: number }, initialCost: { evaluation: number } };

export type ShownRecommendationFragment = { id: string, advice: string | null, lowerBound: number | null, relativeCostReduction: number, evaluationOverTriples: number | null, cost: { storage: number, evaluation: number, maintenance: number, total: number }, initialCost: { storage: number, evaluation: number, maintenance: number, total: number }, warnings: Array<{ code: WarningCode, message: string }>, views: Array<{ name: string, columns: Array<string>, counted: boolean, nonLiteral: Array<string>, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ query: { name: string, weight: number, parameters: Array<string> }, views: Array<{ name: string }>, cost: { evaluation: number }, initialCost: { evaluation: number } }> };

export type RecommendationQueryVariables = Exact<{
  id: string | number;
}>;


export type RecommendationQuery = { node:
    | { id: string, advice: string | null, lowerBound: number | null, relativeCostReduction: number, evaluationOverTriples: number | null, cost: { storage: number, evaluation: number, maintenance: number, total: number }, initialCost: { storage: number, evaluation: number, maintenance: number, total: number }, warnings: Array<{ code: WarningCode, message: string }>, views: Array<{ name: string, columns: Array<string>, counted: boolean, nonLiteral: Array<string>, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ query: { name: string, weight: number, parameters: Array<string> }, views: Array<{ name: string }>, cost: { evaluation: number }, initialCost: { evaluation: number } }> }
    | Record<PropertyKey, never>
   | null };

export type MeasuredSetFragment = { id: string, name: string, status: ViewSetStatus, snapshotBytes: string | null, recommendation: { id: string }, measuredViews: Array<{ name: string, rows: string, bytes: string }> };

export type MeasurementsQueryVariables = Exact<{
  id: string | number;
}>;


export type MeasurementsQuery = { node:
    | { id: string, viewSets: { nodes: Array<{ id: string, name: string, status: ViewSetStatus, snapshotBytes: string | null, recommendation: { id: string }, measuredViews: Array<{ name: string, rows: string, bytes: string }> }> } }
    | Record<PropertyKey, never>
   | null };

export type ViewTextsQueryVariables = Exact<{
  id: string | number;
}>;


export type ViewTextsQuery = { node:
    | { id: string, views: Array<{ name: string, sparql: string, sql: string | null }> }
    | Record<PropertyKey, never>
   | null };

export type SqlScriptQueryVariables = Exact<{
  id: string | number;
}>;


export type SqlScriptQuery = { node:
    | { id: string, sqlScript: string | null }
    | Record<PropertyKey, never>
   | null };

export type ShownStepFragment = { depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null };

export type RewritingsQueryVariables = Exact<{
  id: string | number;
}>;


export type RewritingsQuery = { node:
    | { id: string, rewritings: Array<{ text: string, sql: string | null, query: { sparql: string, baseIri: string | null, name: string, weight: number, parameters: Array<string> }, plan: Array<{ depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null }>, views: Array<{ name: string }>, cost: { evaluation: number }, initialCost: { evaluation: number } }> }
    | Record<PropertyKey, never>
   | null };

export type ShownPointFragment = { estimatedBytes: number, views: number, recommended: boolean, storageWeight: number | null, cost: { evaluation: number } };

export type ShownOmissionFragment = { extraBytes: number | null, newViews: number, view: { name: string }, extraCost: { total: number, evaluation: number } | null };

export type ExplanationQueryVariables = Exact<{
  id: string | number;
}>;


export type ExplanationQuery = { node:
    | { id: string, explanation: { complete: boolean, curve: Array<{ estimatedBytes: number, views: number, recommended: boolean, storageWeight: number | null, cost: { evaluation: number } }>, omissions: Array<{ extraBytes: number | null, newViews: number, view: { name: string }, extraCost: { total: number, evaluation: number } | null }> } | null }
    | Record<PropertyKey, never>
   | null };

export type ExplainMutationVariables = Exact<{
  id: string | number;
  seconds?: number | null | undefined;
}>;


export type ExplainMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ComparedQueryVariables = Exact<{
  id: string | number;
}>;


export type ComparedQuery = { search: { id: string, name: string | null, createdAt: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, recommendation: { id: string, advice: string | null, lowerBound: number | null, relativeCostReduction: number, evaluationOverTriples: number | null, cost: { storage: number, evaluation: number, maintenance: number, total: number }, initialCost: { storage: number, evaluation: number, maintenance: number, total: number }, warnings: Array<{ code: WarningCode, message: string }>, views: Array<{ name: string, columns: Array<string>, counted: boolean, nonLiteral: Array<string>, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ query: { name: string, weight: number, parameters: Array<string> }, views: Array<{ name: string }>, cost: { evaluation: number }, initialCost: { evaluation: number } }> } | null, source: { id: string, name: string, warnings: Array<{ message: string }> }, schema: { id: string, name: string, deletedAt: string | null, warnings: Array<{ message: string }> } | null, schemaCopy: { isCurrent: boolean } | null, workload: { id: string, name: string, deletedAt: string | null, skipped: Array<{ name: string, message: string, line: number | null, column: number | null }>, logs: Array<{ unused: Array<{ message: string, lines: string, firstLine: string }> }> }, workloadCopy: { isCurrent: boolean }, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, timeLimitSeconds: number, storageBudgetBytes: string | null, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, progressHistory: Array<{ seconds: number, bestCost: number, lowerBound: number | null }> } | null };

export type SchemasQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type SchemasQuery = { schemas: { nodes: Array<{ id: string, name: string, createdAt: string, entailment: Entailment, statements: { count: number } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type SchemaQueryVariables = Exact<{
  id: string | number;
}>;


export type SchemaQuery = { node:
    | { id: string, name: string, createdAt: string, entailment: Entailment, warnings: Array<{ message: string }>, statements: { count: number, owlCount: number, triples: Array<{ subject: string, predicate: string, object: string }> } }
    | Record<PropertyKey, never>
   | null };

export type WaysFragment = { size: string, pattern: { atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }, terms: Array<{ atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }> | null };

export type ReformulateQueryVariables = Exact<{
  schemaId: string | number;
  sparql: string;
  baseIri?: string | null | undefined;
}>;


export type ReformulateQuery = { reformulate: { sparql: string, size: string, patterns: Array<{ size: string, pattern: { atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }, terms: Array<{ atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }> | null }> } };

export type RegisterSchemaMutationVariables = Exact<{
  input: RegisterSchemaInput;
}>;


export type RegisterSchemaMutation = { registerSchema: { schema: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RenameSchemaMutationVariables = Exact<{
  id: string | number;
  name: string;
}>;


export type RenameSchemaMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type SetEntailmentMutationVariables = Exact<{
  id: string | number;
  entailment: Entailment;
}>;


export type SetEntailmentMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type DeleteSchemaMutationVariables = Exact<{
  id: string | number;
}>;


export type DeleteSchemaMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ListedSearchFragment = { id: string, name: string | null, status: SearchStatus, createdAt: string, initialCost: number | null, bestCost: number | null, workload: { name: string }, source: { name: string }, recommendation: { id: string } | null };

export type SearchesQueryVariables = Exact<{
  after?: string | null | undefined;
  first?: number | null | undefined;
}>;


export type SearchesQuery = { searches: { nodes: Array<{ id: string, name: string | null, status: SearchStatus, createdAt: string, initialCost: number | null, bestCost: number | null, workload: { name: string }, source: { name: string }, recommendation: { id: string } | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ProgressFragment = { status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, progressHistory: Array<{ seconds: number, bestCost: number, lowerBound: number | null }>, recommendation: { id: string } | null };

export type ShownSearchFragment = { id: string, name: string | null, createdAt: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, source: { id: string, name: string, warnings: Array<{ message: string }> }, schema: { id: string, name: string, deletedAt: string | null, warnings: Array<{ message: string }> } | null, schemaCopy: { isCurrent: boolean } | null, workload: { id: string, name: string, deletedAt: string | null, skipped: Array<{ name: string, message: string, line: number | null, column: number | null }>, logs: Array<{ unused: Array<{ message: string, lines: string, firstLine: string }> }> }, workloadCopy: { isCurrent: boolean }, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, timeLimitSeconds: number, storageBudgetBytes: string | null, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, progressHistory: Array<{ seconds: number, bestCost: number, lowerBound: number | null }>, recommendation: { id: string } | null };

export type SearchQueryVariables = Exact<{
  id: string | number;
}>;


export type SearchQuery = { search: { id: string, name: string | null, createdAt: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, source: { id: string, name: string, warnings: Array<{ message: string }> }, schema: { id: string, name: string, deletedAt: string | null, warnings: Array<{ message: string }> } | null, schemaCopy: { isCurrent: boolean } | null, workload: { id: string, name: string, deletedAt: string | null, skipped: Array<{ name: string, message: string, line: number | null, column: number | null }>, logs: Array<{ unused: Array<{ message: string, lines: string, firstLine: string }> }> }, workloadCopy: { isCurrent: boolean }, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, timeLimitSeconds: number, storageBudgetBytes: string | null, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, progressHistory: Array<{ seconds: number, bestCost: number, lowerBound: number | null }>, recommendation: { id: string } | null } | null };

export type SearchProgressSubscriptionVariables = Exact<{
  id: string | number;
}>;


export type SearchProgressSubscription = { searchProgress: { status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, progressHistory: Array<{ seconds: number, bestCost: number, lowerBound: number | null }>, recommendation: { id: string } | null } };

export type StartSearchMutationVariables = Exact<{
  input: StartSearchInput;
}>;


export type StartSearchMutation = { startSearch: { search: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type CancelSearchMutationVariables = Exact<{
  id: string | number;
}>;


export type CancelSearchMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RenameSearchMutationVariables = Exact<{
  id: string | number;
  name: string;
}>;


export type RenameSearchMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type DeleteSearchMutationVariables = Exact<{
  id: string | number;
}>;


export type DeleteSearchMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ShownMistakeFragment = { message: string, path: Array<string>, line: number | null, column: number | null };

export type ViewerQueryVariables = Exact<{ [key: string]: never; }>;


export type ViewerQuery = { viewer: { role: Role, tokensRequired: boolean, team: { name: string } } };

export type HomeQueryVariables = Exact<{ [key: string]: never; }>;


export type HomeQuery = { searches: { nodes: Array<{ id: string }> } };

export type RegisteredQueryVariables = Exact<{ [key: string]: never; }>;


export type RegisteredQuery = { sources: { nodes: Array<{ id: string, name: string, createdAt: string }> }, schemas: { nodes: Array<{ id: string, name: string, createdAt: string }> }, workloads: { nodes: Array<{ id: string, name: string, createdAt: string }> } };

export type PagingFragment = { hasNextPage: boolean, endCursor: string | null };

export type SourcesQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type SourcesQuery = { sources: { nodes: Array<{ id: string, name: string, kind: SourceKind, tripleCount: string | null, updatedAt: string }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type SourceQueryVariables = Exact<{
  id: string | number;
}>;


export type SourceQuery = { node:
    | { id: string, name: string, kind: SourceKind, defaultGraph: DefaultGraph, tripleCount: string | null, createdAt: string, updatedAt: string, dataUrl: string | null, sparql: { endpoint: string, graphs: Array<string> } | null, postgres: { url: string, table: string } | null, warnings: Array<{ message: string }>, viewSets: { nodes: Array<{ id: string, name: string }> } }
    | Record<PropertyKey, never>
   | null };

export type RegisterSourceMutationVariables = Exact<{
  input: RegisterSourceInput;
}>;


export type RegisterSourceMutation = { registerSource: { source: { id: string, dataUrl: string | null } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RenameSourceMutationVariables = Exact<{
  id: string | number;
  name: string;
}>;


export type RenameSourceMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type DeleteSourceMutationVariables = Exact<{
  id: string | number;
}>;


export type DeleteSourceMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ChangeTriplesMutationVariables = Exact<{
  input: ChangeTriplesInput;
}>;


export type ChangeTriplesMutation = { changeTriples: { source: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ViewSetsQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type ViewSetsQuery = { viewSets: { nodes: Array<{ id: string, name: string, status: ViewSetStatus, version: string | null, builtAt: string | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ViewSetNamedQueryVariables = Exact<{
  name: string;
}>;


export type ViewSetNamedQuery = { viewSet: { id: string } | null };

export type ViewSetStateFragment = { status: ViewSetStatus, error: string | null, version: string | null, builtAt: string | null, refreshedAt: string | null, refreshEverySeconds: number | null, nextRefreshAt: string | null, warnings: Array<{ message: string }>, versions: { nodes: Array<{ version: string, builtAt: string, buildSeconds: number, snapshotBytes: string | null, changesBytes: string | null }> }, recommendation: { id: string } };

export type ShownViewSetFragment = { id: string, name: string, description: string | null, status: ViewSetStatus, error: string | null, version: string | null, builtAt: string | null, refreshedAt: string | null, refreshEverySeconds: number | null, nextRefreshAt: string | null, queries: Array<{ name: string, sparql: string, form: QueryForm, parameters: Array<string> }>, recommendation: { id: string, search: { id: string, name: string | null, workload: { name: string } }, source: { id: string, name: string, kind: SourceKind } }, warnings: Array<{ message: string }>, versions: { nodes: Array<{ version: string, builtAt: string, buildSeconds: number, snapshotBytes: string | null, changesBytes: string | null }> } };

export type ViewSetQueryVariables = Exact<{
  id: string | number;
}>;


export type ViewSetQuery = { node:
    | { id: string, name: string, description: string | null, status: ViewSetStatus, error: string | null, version: string | null, builtAt: string | null, refreshedAt: string | null, refreshEverySeconds: number | null, nextRefreshAt: string | null, queries: Array<{ name: string, sparql: string, form: QueryForm, parameters: Array<string> }>, recommendation: { id: string, search: { id: string, name: string | null, workload: { name: string } }, source: { id: string, name: string, kind: SourceKind } }, warnings: Array<{ message: string }>, versions: { nodes: Array<{ version: string, builtAt: string, buildSeconds: number, snapshotBytes: string | null, changesBytes: string | null }> } }
    | Record<PropertyKey, never>
   | null };

export type ViewSetChangedSubscriptionVariables = Exact<{
  name: string;
}>;


export type ViewSetChangedSubscription = { viewSetChanged: { status: ViewSetStatus, stamp: string | null, refreshedAt: string | null } };

export type AnswerQueryVariables = Exact<{
  name: string;
  query: string;
  parameters?: Array<ParameterInput> | ParameterInput | null | undefined;
}>;


export type AnswerQuery = { viewSet: { version: string | null, answer: { boolean: boolean | null, variables: Array<string>, rowCount: number, rows: Array<Array<string | null>> } } | null };

export type PublishMutationVariables = Exact<{
  input: MaterializeViewSetInput;
}>;


export type PublishMutation = { materializeViewSet: { viewSet: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RefreshViewSetMutationVariables = Exact<{
  name: string;
}>;


export type RefreshViewSetMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ScheduleRefreshMutationVariables = Exact<{
  name: string;
  seconds?: number | null | undefined;
}>;


export type ScheduleRefreshMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type DeleteViewSetMutationVariables = Exact<{
  name: string;
}>;


export type DeleteViewSetMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type WorkloadsQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type WorkloadsQuery = { workloads: { nodes: Array<{ id: string, name: string, createdAt: string, queryCount: number }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type OmissionsFragment = { skipped: Array<{ name: string, message: string, line: number | null, column: number | null }>, logs: Array<{ unused: Array<{ message: string, lines: string, firstLine: string }> }> };

export type WorkloadQueryVariables = Exact<{
  id: string | number;
}>;


export type WorkloadQuery = { node:
    | { id: string, name: string, createdAt: string, queries: Array<{ name: string, sparql: string, weight: number, parameters: Array<string>, baseIri: string | null }>, skipped: Array<{ name: string, message: string, line: number | null, column: number | null }>, logs: Array<{ unused: Array<{ message: string, lines: string, firstLine: string }> }> }
    | Record<PropertyKey, never>
   | null };

export type CheckSparqlQueryVariables = Exact<{
  sparql: string;
  parameters?: Array<string> | string | null | undefined;
  baseIri?: string | null | undefined;
}>;


export type CheckSparqlQuery = { checkSparql: { errors: Array<{ message: string, line: number | null, column: number | null }> } };

export type RegisterWorkloadMutationVariables = Exact<{
  input: RegisterWorkloadInput;
}>;


export type RegisterWorkloadMutation = { registerWorkload: { workload: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type UpdateWorkloadMutationVariables = Exact<{
  input: UpdateWorkloadInput;
}>;


export type UpdateWorkloadMutation = { updateWorkload: { workload: { id: string } | null, userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RenameWorkloadMutationVariables = Exact<{
  id: string | number;
  name: string;
}>;


export type RenameWorkloadMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type DeleteWorkloadMutationVariables = Exact<{
  id: string | number;
}>;


export type DeleteWorkloadMutation = { outcome: { userErrors: Array<{ message: string, path: Array<string>, line: number | null, column: number | null }> } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const ShownCostFragmentDoc = new TypedDocumentString(`
    fragment ShownCost on Cost {
  storage
  evaluation
  maintenance
  total
}
    `, {"fragmentName":"ShownCost"}) as unknown as TypedDocumentString<ShownCostFragment, unknown>;
export const ViewDefinitionFragmentDoc = new TypedDocumentString(`
    fragment ViewDefinition on View {
  name
  columns
  counted
  nonLiteral
  estimatedRows
  estimatedBytes
  atoms {
    subject
    predicate
    object
    graph
  }
}
    `, {"fragmentName":"ViewDefinition"}) as unknown as TypedDocumentString<ViewDefinitionFragment, unknown>;
export const ShownRewritingFragmentDoc = new TypedDocumentString(`
    fragment ShownRewriting on Rewriting {
  query {
    name
    weight
    parameters
  }
  views {
    name
  }
  cost {
    evaluation
  }
  initialCost {
    evaluation
  }
}
    `, {"fragmentName":"ShownRewriting"}) as unknown as TypedDocumentString<ShownRewritingFragment, unknown>;
export const ShownRecommendationFragmentDoc = new TypedDocumentString(`
    fragment ShownRecommendation on Recommendation {
  id
  advice
  lowerBound
  relativeCostReduction
  evaluationOverTriples
  cost {
    ...ShownCost
  }
  initialCost {
    ...ShownCost
  }
  warnings {
    code
    message
  }
  views {
    ...ViewDefinition
  }
  rewritings {
    ...ShownRewriting
  }
}
    fragment ShownCost on Cost {
  storage
  evaluation
  maintenance
  total
}
fragment ViewDefinition on View {
  name
  columns
  counted
  nonLiteral
  estimatedRows
  estimatedBytes
  atoms {
    subject
    predicate
    object
    graph
  }
}
fragment ShownRewriting on Rewriting {
  query {
    name
    weight
    parameters
  }
  views {
    name
  }
  cost {
    evaluation
  }
  initialCost {
    evaluation
  }
}`, {"fragmentName":"ShownRecommendation"}) as unknown as TypedDocumentString<ShownRecommendationFragment, unknown>;
export const MeasuredSetFragmentDoc = new TypedDocumentString(`
    fragment MeasuredSet on ViewSet {
  id
  name
  status
  snapshotBytes
  recommendation {
    id
  }
  measuredViews {
    name
    rows
    bytes
  }
}
    `, {"fragmentName":"MeasuredSet"}) as unknown as TypedDocumentString<MeasuredSetFragment, unknown>;
export const ShownStepFragmentDoc = new TypedDocumentString(`
    fragment ShownStep on PlanStep {
  depth
  arguments
  estimatedRows
  cost
  view {
    name
  }
}
    `, {"fragmentName":"ShownStep"}) as unknown as TypedDocumentString<ShownStepFragment, unknown>;
export const ShownPointFragmentDoc = new TypedDocumentString(`
    fragment ShownPoint on CurvePoint {
  estimatedBytes
  views
  recommended
  storageWeight
  cost {
    evaluation
  }
}
    `, {"fragmentName":"ShownPoint"}) as unknown as TypedDocumentString<ShownPointFragment, unknown>;
export const ShownOmissionFragmentDoc = new TypedDocumentString(`
    fragment ShownOmission on ViewOmission {
  view {
    name
  }
  extraBytes
  newViews
  extraCost {
    total
    evaluation
  }
}
    `, {"fragmentName":"ShownOmission"}) as unknown as TypedDocumentString<ShownOmissionFragment, unknown>;
export const WaysFragmentDoc = new TypedDocumentString(`
    fragment Ways on PatternUnion {
  size
  pattern {
    atoms {
      subject
      predicate
      object
      graph
    }
  }
  terms {
    atoms {
      subject
      predicate
      object
      graph
    }
  }
}
    `, {"fragmentName":"Ways"}) as unknown as TypedDocumentString<WaysFragment, unknown>;
export const ListedSearchFragmentDoc = new TypedDocumentString(`
    fragment ListedSearch on Search {
  id
  name
  status
  createdAt
  initialCost
  bestCost
  workload {
    name
  }
  source {
    name
  }
  recommendation {
    id
  }
}
    `, {"fragmentName":"ListedSearch"}) as unknown as TypedDocumentString<ListedSearchFragment, unknown>;
export const ProgressFragmentDoc = new TypedDocumentString(`
    fragment Progress on Search {
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  progressHistory {
    seconds
    bestCost
    lowerBound
  }
  recommendation {
    id
  }
}
    `, {"fragmentName":"Progress"}) as unknown as TypedDocumentString<ProgressFragment, unknown>;
export const OmissionsFragmentDoc = new TypedDocumentString(`
    fragment Omissions on Workload {
  skipped {
    name
    message
    line
    column
  }
  logs {
    unused {
      message
      lines
      firstLine
    }
  }
}
    `, {"fragmentName":"Omissions"}) as unknown as TypedDocumentString<OmissionsFragment, unknown>;
export const ShownSearchFragmentDoc = new TypedDocumentString(`
    fragment ShownSearch on Search {
  id
  name
  createdAt
  ...Progress
  source {
    id
    name
    warnings {
      message
    }
  }
  schema {
    id
    name
    deletedAt
    warnings {
      message
    }
  }
  schemaCopy {
    isCurrent
  }
  workload {
    id
    name
    deletedAt
    ...Omissions
  }
  workloadCopy {
    isCurrent
  }
  settings {
    strategy
    reasoning
    costModel
    timeLimitSeconds
    storageBudgetBytes
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
  }
}
    fragment Progress on Search {
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  progressHistory {
    seconds
    bestCost
    lowerBound
  }
  recommendation {
    id
  }
}
fragment Omissions on Workload {
  skipped {
    name
    message
    line
    column
  }
  logs {
    unused {
      message
      lines
      firstLine
    }
  }
}`, {"fragmentName":"ShownSearch"}) as unknown as TypedDocumentString<ShownSearchFragment, unknown>;
export const ShownMistakeFragmentDoc = new TypedDocumentString(`
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}
    `, {"fragmentName":"ShownMistake"}) as unknown as TypedDocumentString<ShownMistakeFragment, unknown>;
export const PagingFragmentDoc = new TypedDocumentString(`
    fragment Paging on PageInfo {
  hasNextPage
  endCursor
}
    `, {"fragmentName":"Paging"}) as unknown as TypedDocumentString<PagingFragment, unknown>;
export const ViewSetStateFragmentDoc = new TypedDocumentString(`
    fragment ViewSetState on ViewSet {
  status
  error
  version
  builtAt
  refreshedAt
  refreshEverySeconds
  nextRefreshAt
  warnings {
    message
  }
  versions(first: 20) {
    nodes {
      version
      builtAt
      buildSeconds
      snapshotBytes
      changesBytes
    }
  }
  recommendation {
    id
  }
}
    `, {"fragmentName":"ViewSetState"}) as unknown as TypedDocumentString<ViewSetStateFragment, unknown>;
export const ShownViewSetFragmentDoc = new TypedDocumentString(`
    fragment ShownViewSet on ViewSet {
  id
  name
  description
  ...ViewSetState
  queries {
    name
    sparql
    form
    parameters
  }
  recommendation {
    search {
      id
      name
      workload {
        name
      }
    }
    source {
      id
      name
      kind
    }
  }
}
    fragment ViewSetState on ViewSet {
  status
  error
  version
  builtAt
  refreshedAt
  refreshEverySeconds
  nextRefreshAt
  warnings {
    message
  }
  versions(first: 20) {
    nodes {
      version
      builtAt
      buildSeconds
      snapshotBytes
      changesBytes
    }
  }
  recommendation {
    id
  }
}`, {"fragmentName":"ShownViewSet"}) as unknown as TypedDocumentString<ShownViewSetFragment, unknown>;
export const RecommendationDocument = new TypedDocumentString(`
    query Recommendation($id: ID!) {
  node(id: $id) {
    ...ShownRecommendation
  }
}
    fragment ShownCost on Cost {
  storage
  evaluation
  maintenance
  total
}
fragment ViewDefinition on View {
  name
  columns
  counted
  nonLiteral
  estimatedRows
  estimatedBytes
  atoms {
    subject
    predicate
    object
    graph
  }
}
fragment ShownRewriting on Rewriting {
  query {
    name
    weight
    parameters
  }
  views {
    name
  }
  cost {
    evaluation
  }
  initialCost {
    evaluation
  }
}
fragment ShownRecommendation on Recommendation {
  id
  advice
  lowerBound
  relativeCostReduction
  evaluationOverTriples
  cost {
    ...ShownCost
  }
  initialCost {
    ...ShownCost
  }
  warnings {
    code
    message
  }
  views {
    ...ViewDefinition
  }
  rewritings {
    ...ShownRewriting
  }
}`) as unknown as TypedDocumentString<RecommendationQuery, RecommendationQueryVariables>;
export const MeasurementsDocument = new TypedDocumentString(`
    query Measurements($id: ID!) {
  node(id: $id) {
    ... on Recommendation {
      id
      viewSets(first: 1) {
        nodes {
          ...MeasuredSet
        }
      }
    }
  }
}
    fragment MeasuredSet on ViewSet {
  id
  name
  status
  snapshotBytes
  recommendation {
    id
  }
  measuredViews {
    name
    rows
    bytes
  }
}`) as unknown as TypedDocumentString<MeasurementsQuery, MeasurementsQueryVariables>;
export const ViewTextsDocument = new TypedDocumentString(`
    query ViewTexts($id: ID!) {
  node(id: $id) {
    ... on Recommendation {
      id
      views {
        name
        sparql
        sql
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ViewTextsQuery, ViewTextsQueryVariables>;
export const SqlScriptDocument = new TypedDocumentString(`
    query SqlScript($id: ID!) {
  node(id: $id) {
    ... on Recommendation {
      id
      sqlScript
    }
  }
}
    `) as unknown as TypedDocumentString<SqlScriptQuery, SqlScriptQueryVariables>;
export const RewritingsDocument = new TypedDocumentString(`
    query Rewritings($id: ID!) {
  node(id: $id) {
    ... on Recommendation {
      id
      rewritings {
        ...ShownRewriting
        text
        sql
        query {
          sparql
          baseIri
        }
        plan {
          ...ShownStep
        }
      }
    }
  }
}
    fragment ShownRewriting on Rewriting {
  query {
    name
    weight
    parameters
  }
  views {
    name
  }
  cost {
    evaluation
  }
  initialCost {
    evaluation
  }
}
fragment ShownStep on PlanStep {
  depth
  arguments
  estimatedRows
  cost
  view {
    name
  }
}`) as unknown as TypedDocumentString<RewritingsQuery, RewritingsQueryVariables>;
export const ExplanationDocument = new TypedDocumentString(`
    query Explanation($id: ID!) {
  node(id: $id) {
    ... on Recommendation {
      id
      explanation {
        complete
        curve {
          ...ShownPoint
        }
        omissions {
          ...ShownOmission
        }
      }
    }
  }
}
    fragment ShownPoint on CurvePoint {
  estimatedBytes
  views
  recommended
  storageWeight
  cost {
    evaluation
  }
}
fragment ShownOmission on ViewOmission {
  view {
    name
  }
  extraBytes
  newViews
  extraCost {
    total
    evaluation
  }
}`) as unknown as TypedDocumentString<ExplanationQuery, ExplanationQueryVariables>;
export const ExplainDocument = new TypedDocumentString(`
    mutation Explain($id: ID!, $seconds: Float) {
  outcome: explainRecommendation(
    input: {recommendationId: $id, timeLimitSeconds: $seconds}
  ) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<ExplainMutation, ExplainMutationVariables>;
export const ComparedDocument = new TypedDocumentString(`
    query Compared($id: ID!) {
  search(id: $id) {
    ...ShownSearch
    recommendation {
      ...ShownRecommendation
    }
  }
}
    fragment ShownCost on Cost {
  storage
  evaluation
  maintenance
  total
}
fragment ViewDefinition on View {
  name
  columns
  counted
  nonLiteral
  estimatedRows
  estimatedBytes
  atoms {
    subject
    predicate
    object
    graph
  }
}
fragment ShownRewriting on Rewriting {
  query {
    name
    weight
    parameters
  }
  views {
    name
  }
  cost {
    evaluation
  }
  initialCost {
    evaluation
  }
}
fragment ShownRecommendation on Recommendation {
  id
  advice
  lowerBound
  relativeCostReduction
  evaluationOverTriples
  cost {
    ...ShownCost
  }
  initialCost {
    ...ShownCost
  }
  warnings {
    code
    message
  }
  views {
    ...ViewDefinition
  }
  rewritings {
    ...ShownRewriting
  }
}
fragment Progress on Search {
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  progressHistory {
    seconds
    bestCost
    lowerBound
  }
  recommendation {
    id
  }
}
fragment ShownSearch on Search {
  id
  name
  createdAt
  ...Progress
  source {
    id
    name
    warnings {
      message
    }
  }
  schema {
    id
    name
    deletedAt
    warnings {
      message
    }
  }
  schemaCopy {
    isCurrent
  }
  workload {
    id
    name
    deletedAt
    ...Omissions
  }
  workloadCopy {
    isCurrent
  }
  settings {
    strategy
    reasoning
    costModel
    timeLimitSeconds
    storageBudgetBytes
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
  }
}
fragment Omissions on Workload {
  skipped {
    name
    message
    line
    column
  }
  logs {
    unused {
      message
      lines
      firstLine
    }
  }
}`) as unknown as TypedDocumentString<ComparedQuery, ComparedQueryVariables>;
export const SchemasDocument = new TypedDocumentString(`
    query Schemas($after: String) {
  schemas(first: 25, after: $after) {
    nodes {
      id
      name
      createdAt
      entailment
      statements {
        count
      }
    }
    pageInfo {
      ...Paging
    }
  }
}
    fragment Paging on PageInfo {
  hasNextPage
  endCursor
}`) as unknown as TypedDocumentString<SchemasQuery, SchemasQueryVariables>;
export const SchemaDocument = new TypedDocumentString(`
    query Schema($id: ID!) {
  node(id: $id) {
    ... on RdfSchema {
      id
      name
      createdAt
      entailment
      warnings {
        message
      }
      statements {
        count
        owlCount
        triples(limit: 5000) {
          subject
          predicate
          object
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SchemaQuery, SchemaQueryVariables>;
export const ReformulateDocument = new TypedDocumentString(`
    query Reformulate($schemaId: ID!, $sparql: String!, $baseIri: String) {
  reformulate(schemaId: $schemaId, sparql: $sparql, baseIri: $baseIri) {
    sparql
    size
    patterns {
      ...Ways
    }
  }
}
    fragment Ways on PatternUnion {
  size
  pattern {
    atoms {
      subject
      predicate
      object
      graph
    }
  }
  terms {
    atoms {
      subject
      predicate
      object
      graph
    }
  }
}`) as unknown as TypedDocumentString<ReformulateQuery, ReformulateQueryVariables>;
export const RegisterSchemaDocument = new TypedDocumentString(`
    mutation RegisterSchema($input: RegisterSchemaInput!) {
  registerSchema(input: $input) {
    schema {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterSchemaMutation, RegisterSchemaMutationVariables>;
export const RenameSchemaDocument = new TypedDocumentString(`
    mutation RenameSchema($id: ID!, $name: String!) {
  outcome: updateSchema(input: {schemaId: $id, name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RenameSchemaMutation, RenameSchemaMutationVariables>;
export const SetEntailmentDocument = new TypedDocumentString(`
    mutation SetEntailment($id: ID!, $entailment: Entailment!) {
  outcome: updateSchema(input: {schemaId: $id, entailment: $entailment}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<SetEntailmentMutation, SetEntailmentMutationVariables>;
export const DeleteSchemaDocument = new TypedDocumentString(`
    mutation DeleteSchema($id: ID!) {
  outcome: deleteSchema(input: {schemaId: $id}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<DeleteSchemaMutation, DeleteSchemaMutationVariables>;
export const SearchesDocument = new TypedDocumentString(`
    query Searches($after: String, $first: Int = 25) {
  searches(first: $first, after: $after) {
    nodes {
      ...ListedSearch
    }
    pageInfo {
      ...Paging
    }
  }
}
    fragment ListedSearch on Search {
  id
  name
  status
  createdAt
  initialCost
  bestCost
  workload {
    name
  }
  source {
    name
  }
  recommendation {
    id
  }
}
fragment Paging on PageInfo {
  hasNextPage
  endCursor
}`) as unknown as TypedDocumentString<SearchesQuery, SearchesQueryVariables>;
export const SearchDocument = new TypedDocumentString(`
    query Search($id: ID!) {
  search(id: $id) {
    ...ShownSearch
  }
}
    fragment Progress on Search {
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  progressHistory {
    seconds
    bestCost
    lowerBound
  }
  recommendation {
    id
  }
}
fragment ShownSearch on Search {
  id
  name
  createdAt
  ...Progress
  source {
    id
    name
    warnings {
      message
    }
  }
  schema {
    id
    name
    deletedAt
    warnings {
      message
    }
  }
  schemaCopy {
    isCurrent
  }
  workload {
    id
    name
    deletedAt
    ...Omissions
  }
  workloadCopy {
    isCurrent
  }
  settings {
    strategy
    reasoning
    costModel
    timeLimitSeconds
    storageBudgetBytes
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
  }
}
fragment Omissions on Workload {
  skipped {
    name
    message
    line
    column
  }
  logs {
    unused {
      message
      lines
      firstLine
    }
  }
}`) as unknown as TypedDocumentString<SearchQuery, SearchQueryVariables>;
export const SearchProgressDocument = new TypedDocumentString(`
    subscription SearchProgress($id: ID!) {
  searchProgress(searchId: $id) {
    ...Progress
  }
}
    fragment Progress on Search {
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  progressHistory {
    seconds
    bestCost
    lowerBound
  }
  recommendation {
    id
  }
}`) as unknown as TypedDocumentString<SearchProgressSubscription, SearchProgressSubscriptionVariables>;
export const StartSearchDocument = new TypedDocumentString(`
    mutation StartSearch($input: StartSearchInput!) {
  startSearch(input: $input) {
    search {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<StartSearchMutation, StartSearchMutationVariables>;
export const CancelSearchDocument = new TypedDocumentString(`
    mutation CancelSearch($id: ID!) {
  outcome: cancelSearch(input: {searchId: $id}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<CancelSearchMutation, CancelSearchMutationVariables>;
export const RenameSearchDocument = new TypedDocumentString(`
    mutation RenameSearch($id: ID!, $name: String!) {
  outcome: updateSearch(input: {searchId: $id, name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RenameSearchMutation, RenameSearchMutationVariables>;
export const DeleteSearchDocument = new TypedDocumentString(`
    mutation DeleteSearch($id: ID!) {
  outcome: deleteSearch(input: {searchId: $id}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<DeleteSearchMutation, DeleteSearchMutationVariables>;
export const ViewerDocument = new TypedDocumentString(`
    query Viewer {
  viewer {
    role
    tokensRequired
    team {
      name
    }
  }
}
    `) as unknown as TypedDocumentString<ViewerQuery, ViewerQueryVariables>;
export const HomeDocument = new TypedDocumentString(`
    query Home {
  searches(first: 1) {
    nodes {
      id
    }
  }
}
    `) as unknown as TypedDocumentString<HomeQuery, HomeQueryVariables>;
export const RegisteredDocument = new TypedDocumentString(`
    query Registered {
  sources(first: 500) {
    nodes {
      id
      name
      createdAt
    }
  }
  schemas(first: 500) {
    nodes {
      id
      name
      createdAt
    }
  }
  workloads(first: 500) {
    nodes {
      id
      name
      createdAt
    }
  }
}
    `) as unknown as TypedDocumentString<RegisteredQuery, RegisteredQueryVariables>;
export const SourcesDocument = new TypedDocumentString(`
    query Sources($after: String) {
  sources(first: 25, after: $after) {
    nodes {
      id
      name
      kind
      tripleCount
      updatedAt
    }
    pageInfo {
      ...Paging
    }
  }
}
    fragment Paging on PageInfo {
  hasNextPage
  endCursor
}`) as unknown as TypedDocumentString<SourcesQuery, SourcesQueryVariables>;
export const SourceDocument = new TypedDocumentString(`
    query Source($id: ID!) {
  node(id: $id) {
    ... on Source {
      id
      name
      kind
      defaultGraph
      tripleCount
      createdAt
      updatedAt
      dataUrl
      sparql {
        endpoint
        graphs
      }
      postgres {
        url
        table
      }
      warnings {
        message
      }
      viewSets {
        nodes {
          id
          name
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SourceQuery, SourceQueryVariables>;
export const RegisterSourceDocument = new TypedDocumentString(`
    mutation RegisterSource($input: RegisterSourceInput!) {
  registerSource(input: $input) {
    source {
      id
      dataUrl
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterSourceMutation, RegisterSourceMutationVariables>;
export const RenameSourceDocument = new TypedDocumentString(`
    mutation RenameSource($id: ID!, $name: String!) {
  outcome: updateSource(input: {sourceId: $id, name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RenameSourceMutation, RenameSourceMutationVariables>;
export const DeleteSourceDocument = new TypedDocumentString(`
    mutation DeleteSource($id: ID!) {
  outcome: deleteSource(input: {sourceId: $id, deleteSearches: true}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<DeleteSourceMutation, DeleteSourceMutationVariables>;
export const ChangeTriplesDocument = new TypedDocumentString(`
    mutation ChangeTriples($input: ChangeTriplesInput!) {
  changeTriples(input: $input) {
    source {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<ChangeTriplesMutation, ChangeTriplesMutationVariables>;
export const ViewSetsDocument = new TypedDocumentString(`
    query ViewSets($after: String) {
  viewSets(first: 25, after: $after) {
    nodes {
      id
      name
      status
      version
      builtAt
    }
    pageInfo {
      ...Paging
    }
  }
}
    fragment Paging on PageInfo {
  hasNextPage
  endCursor
}`) as unknown as TypedDocumentString<ViewSetsQuery, ViewSetsQueryVariables>;
export const ViewSetNamedDocument = new TypedDocumentString(`
    query ViewSetNamed($name: String!) {
  viewSet(name: $name) {
    id
  }
}
    `) as unknown as TypedDocumentString<ViewSetNamedQuery, ViewSetNamedQueryVariables>;
export const ViewSetDocument = new TypedDocumentString(`
    query ViewSet($id: ID!) {
  node(id: $id) {
    ...ShownViewSet
  }
}
    fragment ViewSetState on ViewSet {
  status
  error
  version
  builtAt
  refreshedAt
  refreshEverySeconds
  nextRefreshAt
  warnings {
    message
  }
  versions(first: 20) {
    nodes {
      version
      builtAt
      buildSeconds
      snapshotBytes
      changesBytes
    }
  }
  recommendation {
    id
  }
}
fragment ShownViewSet on ViewSet {
  id
  name
  description
  ...ViewSetState
  queries {
    name
    sparql
    form
    parameters
  }
  recommendation {
    search {
      id
      name
      workload {
        name
      }
    }
    source {
      id
      name
      kind
    }
  }
}`) as unknown as TypedDocumentString<ViewSetQuery, ViewSetQueryVariables>;
export const ViewSetChangedDocument = new TypedDocumentString(`
    subscription ViewSetChanged($name: String!) {
  viewSetChanged(name: $name) {
    status
    stamp
    refreshedAt
  }
}
    `) as unknown as TypedDocumentString<ViewSetChangedSubscription, ViewSetChangedSubscriptionVariables>;
export const AnswerDocument = new TypedDocumentString(`
    query Answer($name: String!, $query: String!, $parameters: [ParameterInput!]) {
  viewSet(name: $name) {
    version
    answer(query: $query, parameters: $parameters) {
      boolean
      variables
      rowCount
      rows(limit: 1000)
    }
  }
}
    `) as unknown as TypedDocumentString<AnswerQuery, AnswerQueryVariables>;
export const PublishDocument = new TypedDocumentString(`
    mutation Publish($input: MaterializeViewSetInput!) {
  materializeViewSet(input: $input) {
    viewSet {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<PublishMutation, PublishMutationVariables>;
export const RefreshViewSetDocument = new TypedDocumentString(`
    mutation RefreshViewSet($name: String!) {
  outcome: refreshViewSet(input: {name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RefreshViewSetMutation, RefreshViewSetMutationVariables>;
export const ScheduleRefreshDocument = new TypedDocumentString(`
    mutation ScheduleRefresh($name: String!, $seconds: Int) {
  outcome: scheduleRefresh(input: {name: $name, everySeconds: $seconds}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<ScheduleRefreshMutation, ScheduleRefreshMutationVariables>;
export const DeleteViewSetDocument = new TypedDocumentString(`
    mutation DeleteViewSet($name: String!) {
  outcome: deleteViewSet(input: {name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<DeleteViewSetMutation, DeleteViewSetMutationVariables>;
export const WorkloadsDocument = new TypedDocumentString(`
    query Workloads($after: String) {
  workloads(first: 25, after: $after) {
    nodes {
      id
      name
      createdAt
      queryCount
    }
    pageInfo {
      ...Paging
    }
  }
}
    fragment Paging on PageInfo {
  hasNextPage
  endCursor
}`) as unknown as TypedDocumentString<WorkloadsQuery, WorkloadsQueryVariables>;
export const WorkloadDocument = new TypedDocumentString(`
    query Workload($id: ID!) {
  node(id: $id) {
    ... on Workload {
      id
      name
      createdAt
      queries {
        name
        sparql
        weight
        parameters
        baseIri
      }
      ...Omissions
    }
  }
}
    fragment Omissions on Workload {
  skipped {
    name
    message
    line
    column
  }
  logs {
    unused {
      message
      lines
      firstLine
    }
  }
}`) as unknown as TypedDocumentString<WorkloadQuery, WorkloadQueryVariables>;
export const CheckSparqlDocument = new TypedDocumentString(`
    query CheckSparql($sparql: String!, $parameters: [String!], $baseIri: String) {
  checkSparql(sparql: $sparql, parameters: $parameters, baseIri: $baseIri) {
    errors {
      message
      line
      column
    }
  }
}
    `) as unknown as TypedDocumentString<CheckSparqlQuery, CheckSparqlQueryVariables>;
export const RegisterWorkloadDocument = new TypedDocumentString(`
    mutation RegisterWorkload($input: RegisterWorkloadInput!) {
  registerWorkload(input: $input) {
    workload {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterWorkloadMutation, RegisterWorkloadMutationVariables>;
export const UpdateWorkloadDocument = new TypedDocumentString(`
    mutation UpdateWorkload($input: UpdateWorkloadInput!) {
  updateWorkload(input: $input) {
    workload {
      id
    }
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<UpdateWorkloadMutation, UpdateWorkloadMutationVariables>;
export const RenameWorkloadDocument = new TypedDocumentString(`
    mutation RenameWorkload($id: ID!, $name: String!) {
  outcome: updateWorkload(input: {workloadId: $id, name: $name}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RenameWorkloadMutation, RenameWorkloadMutationVariables>;
export const DeleteWorkloadDocument = new TypedDocumentString(`
    mutation DeleteWorkload($id: ID!) {
  outcome: deleteWorkload(input: {workloadId: $id}) {
    userErrors {
      ...ShownMistake
    }
  }
}
    fragment ShownMistake on UserError {
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<DeleteWorkloadMutation, DeleteWorkloadMutationVariables>;
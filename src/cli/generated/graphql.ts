/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Views to cost, and the recommendation to set them beside. */
export type CompareViewsInput = {
  /** The id of a `Recommendation`. */
  recommendationId: string | number;
  /** At most 120. Default: 30. */
  timeLimitSeconds?: number | null | undefined;
  /** From 1 to 1000. */
  views: Array<OwnViewInput>;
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

/** What to explain, and for how long. */
export type ExplainRecommendationInput = {
  /** The id of a `Recommendation`. */
  recommendationId: string | number;
  /** At most 120. Default: 30. */
  timeLimitSeconds?: number | null | undefined;
};

/** Which views to build, and under what name. */
export type MaterializeViewSetInput = {
  /** A name that exists moves to the new views once they are whole. */
  name: string;
  /** The id of a `Recommendation`. */
  recommendationId: string | number;
};

/** A view that a team has, or thinks of. */
export type OwnViewInput = {
  /** Resolves relative IRIs until the text declares a BASE. */
  baseIri?: string | null | undefined;
  /** Unique among these views. */
  name: string;
  /** A SELECT over one connected basic graph pattern. With DISTINCT the view has lost its duplicates. */
  sparql: string;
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

/** How often a view set is refreshed. */
export type ScheduleRefreshInput = {
  /** From the end of one build to the next: 1 to 31622400. Null clears the schedule. */
  everySeconds?: number | null | undefined;
  /** The name of a `ViewSet`. */
  name: string;
};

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

/** The kind of a mistake. */
export type UserErrorCode =
  /** The input clashes with what exists, such as a name that is taken. */
  | 'CONFLICT'
  /** A value is outside what its field allows. */
  | 'INVALID_VALUE'
  /** The input or its result is past a limit, which the message names. */
  | 'LIMIT_EXCEEDED'
  /** An id or a name refers to nothing. */
  | 'NOT_FOUND'
  /** The text is not well-formed RDF or SPARQL. */
  | 'SYNTAX'
  /** The input is well-formed, but uses something that cannot be answered exactly. */
  | 'UNSUPPORTED';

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

export type EarlierDemoQueryVariables = Exact<{
  name: string;
}>;


export type EarlierDemoQuery = { viewSet: { name: string, status: ViewSetStatus, error: string | null, snapshotUrl: string | null, snapshotBytes: string | null, buildSeconds: number | null, recommendation: { id: string, search: { id: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, aggressiveViewFusion: boolean, stopConditions: Array<StopCondition>, timeLimitSeconds: number, storageBudgetBytes: string | null, memoryLimitBytes: string, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, statistics: { requests: number | null, atoms: Array<{ nonLiteral: boolean, count: string, exact: boolean, takenAt: string, atom: { subject: string, predicate: string, object: string, graph: string | null } }> } | null, recommendation: { id: string, relativeCostReduction: number, lowerBound: number | null, advice: string | null, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number }, changes: { kept: Array<{ view: { name: string }, earlier: { name: string } }>, new: Array<{ name: string }>, dropped: Array<{ name: string }> } | null, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ fixedTerms: Array<string>, openTerms: Array<string>, text: string, sql: string | null, query: { name: string, sparql: string, weight: number, parameters: Array<string>, samples: Array<{ parameter: string, values: Array<string> }>, aliases: Array<{ name: string, parameters: Array<string> }> }, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, plan: Array<{ depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null }>, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number } }>, warnings: Array<{ code: WarningCode, message: string }> } | null, states: { distinct: string, created: string, duplicates: string, discarded: string, explored: string } } }, warnings: Array<{ message: string }>, measuredViews: Array<{ name: string, rows: string, bytes: string }> } | null };

export type ExplainedFragment = { complete: boolean, omissions: Array<{ extraBytes: number | null, newViews: number, view: { name: string }, extraCost: { total: number, storage: number, evaluation: number, maintenance: number } | null }>, curve: Array<{ estimatedBytes: number, views: number, storageWeight: number | null, recommended: boolean, cost: { total: number, storage: number, evaluation: number, maintenance: number } }> };

export type ComparedFragment = { cost: { total: number, storage: number, evaluation: number, maintenance: number }, views: Array<{ name: string, estimatedRows: number | null, estimatedBytes: number | null, queries: Array<{ name: string }> }>, queries: Array<{ evaluation: number | null, recommendedEvaluation: number, query: { name: string } }>, unanswered: Array<{ name: string }> };

export type ExplainRecommendationMutationVariables = Exact<{
  input: ExplainRecommendationInput;
}>;


export type ExplainRecommendationMutation = { explainRecommendation: { recommendation: { explanation: { complete: boolean, omissions: Array<{ extraBytes: number | null, newViews: number, view: { name: string }, extraCost: { total: number, storage: number, evaluation: number, maintenance: number } | null }>, curve: Array<{ estimatedBytes: number, views: number, storageWeight: number | null, recommended: boolean, cost: { total: number, storage: number, evaluation: number, maintenance: number } }> } | null } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type CompareViewsMutationVariables = Exact<{
  input: CompareViewsInput;
}>;


export type CompareViewsMutation = { compareViews: { comparison: { cost: { total: number, storage: number, evaluation: number, maintenance: number }, views: Array<{ name: string, estimatedRows: number | null, estimatedBytes: number | null, queries: Array<{ name: string }> }>, queries: Array<{ evaluation: number | null, recommendedEvaluation: number, query: { name: string } }>, unanswered: Array<{ name: string }> } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type NodeTypeQueryVariables = Exact<{
  id: string | number;
}>;


export type NodeTypeQuery = { node:
    | { __typename: 'RdfSchema' }
    | { __typename: 'Recommendation' }
    | { __typename: 'Search' }
    | { __typename: 'Source' }
    | { __typename: 'Team' }
    | { __typename: 'Token' }
    | { __typename: 'ViewSet' }
    | { __typename: 'Workload' }
   | null };

export type ReformulateQueryVariables = Exact<{
  schemaId: string | number;
  sparql: string;
  baseIri?: string | null | undefined;
}>;


export type ReformulateQuery = { reformulate: { sparql: string } };

export type MistakeFragment = { code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null };

export type RegisterSourceMutationVariables = Exact<{
  input: RegisterSourceInput;
}>;


export type RegisterSourceMutation = { registerSource: { source: { id: string, dataUrl: string | null } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RegisterSchemaMutationVariables = Exact<{
  input: RegisterSchemaInput;
}>;


export type RegisterSchemaMutation = { registerSchema: { schema: { id: string, warnings: Array<{ code: WarningCode, message: string }> } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type RegisterWorkloadMutationVariables = Exact<{
  input: RegisterWorkloadInput;
}>;


export type RegisterWorkloadMutation = { registerWorkload: { workload: { id: string, skipped: Array<{ name: string, message: string, line: number | null, column: number | null }> } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ScheduleRefreshMutationVariables = Exact<{
  input: ScheduleRefreshInput;
}>;


export type ScheduleRefreshMutation = { scheduleRefresh: { viewSet: { id: string } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type SearchStateFragment = { id: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, states: { distinct: string, created: string, duplicates: string, discarded: string, explored: string } };

export type CostPartsFragment = { total: number, storage: number, evaluation: number, maintenance: number };

export type RecommendedViewFragment = { name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> };

export type RecommendedFragment = { id: string, relativeCostReduction: number, lowerBound: number | null, advice: string | null, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number }, changes: { kept: Array<{ view: { name: string }, earlier: { name: string } }>, new: Array<{ name: string }>, dropped: Array<{ name: string }> } | null, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ fixedTerms: Array<string>, openTerms: Array<string>, text: string, sql: string | null, query: { name: string, sparql: string, weight: number, parameters: Array<string>, samples: Array<{ parameter: string, values: Array<string> }>, aliases: Array<{ name: string, parameters: Array<string> }> }, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, plan: Array<{ depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null }>, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number } }>, warnings: Array<{ code: WarningCode, message: string }> };

export type WholeSearchFragment = { id: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, aggressiveViewFusion: boolean, stopConditions: Array<StopCondition>, timeLimitSeconds: number, storageBudgetBytes: string | null, memoryLimitBytes: string, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, statistics: { requests: number | null, atoms: Array<{ nonLiteral: boolean, count: string, exact: boolean, takenAt: string, atom: { subject: string, predicate: string, object: string, graph: string | null } }> } | null, recommendation: { id: string, relativeCostReduction: number, lowerBound: number | null, advice: string | null, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number }, changes: { kept: Array<{ view: { name: string }, earlier: { name: string } }>, new: Array<{ name: string }>, dropped: Array<{ name: string }> } | null, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ fixedTerms: Array<string>, openTerms: Array<string>, text: string, sql: string | null, query: { name: string, sparql: string, weight: number, parameters: Array<string>, samples: Array<{ parameter: string, values: Array<string> }>, aliases: Array<{ name: string, parameters: Array<string> }> }, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, plan: Array<{ depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null }>, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number } }>, warnings: Array<{ code: WarningCode, message: string }> } | null, states: { distinct: string, created: string, duplicates: string, discarded: string, explored: string } };

export type StartSearchMutationVariables = Exact<{
  input: StartSearchInput;
}>;


export type StartSearchMutation = { startSearch: { search: { id: string, settings: { timeLimitSeconds: number } } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type CancelSearchMutationVariables = Exact<{
  searchId: string | number;
}>;


export type CancelSearchMutation = { cancelSearch: { userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type SearchProgressSubscriptionVariables = Exact<{
  searchId: string | number;
}>;


export type SearchProgressSubscription = { searchProgress: { id: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, states: { distinct: string, created: string, duplicates: string, discarded: string, explored: string } } };

export type SearchResultQueryVariables = Exact<{
  searchId: string | number;
}>;


export type SearchResultQuery = { search: { id: string, status: SearchStatus, phase: SearchPhase, stopReason: StopReason | null, error: string | null, searchSeconds: number, initialCost: number | null, bestCost: number | null, lowerBound: number | null, settings: { strategy: Strategy, reasoning: Reasoning, costModel: CostModel, aggressiveViewFusion: boolean, stopConditions: Array<StopCondition>, timeLimitSeconds: number, storageBudgetBytes: string | null, memoryLimitBytes: string, weights: { storage: number, evaluation: number, maintenance: number, io: number, cpu: number, fanOut: number } }, statistics: { requests: number | null, atoms: Array<{ nonLiteral: boolean, count: string, exact: boolean, takenAt: string, atom: { subject: string, predicate: string, object: string, graph: string | null } }> } | null, recommendation: { id: string, relativeCostReduction: number, lowerBound: number | null, advice: string | null, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number }, changes: { kept: Array<{ view: { name: string }, earlier: { name: string } }>, new: Array<{ name: string }>, dropped: Array<{ name: string }> } | null, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, rewritings: Array<{ fixedTerms: Array<string>, openTerms: Array<string>, text: string, sql: string | null, query: { name: string, sparql: string, weight: number, parameters: Array<string>, samples: Array<{ parameter: string, values: Array<string> }>, aliases: Array<{ name: string, parameters: Array<string> }> }, views: Array<{ name: string, columns: Array<string>, counted: boolean, sparql: string, sql: string | null, estimatedRows: number, estimatedBytes: number, atoms: Array<{ subject: string, predicate: string, object: string, graph: string | null }> }>, plan: Array<{ depth: number, arguments: Array<string>, estimatedRows: number, cost: number, view: { name: string } | null }>, cost: { total: number, storage: number, evaluation: number, maintenance: number }, initialCost: { total: number, storage: number, evaluation: number, maintenance: number } }>, warnings: Array<{ code: WarningCode, message: string }> } | null, states: { distinct: string, created: string, duplicates: string, discarded: string, explored: string } } | null };

export type SqlScriptQueryVariables = Exact<{
  searchId: string | number;
}>;


export type SqlScriptQuery = { search: { recommendation: { sqlScript: string | null } | null } | null };

export type BuiltViewSetFragment = { name: string, status: ViewSetStatus, error: string | null, snapshotUrl: string | null, snapshotBytes: string | null, buildSeconds: number | null, warnings: Array<{ message: string }>, measuredViews: Array<{ name: string, rows: string, bytes: string }>, recommendation: { id: string } };

export type MaterializeViewSetMutationVariables = Exact<{
  input: MaterializeViewSetInput;
}>;


export type MaterializeViewSetMutation = { materializeViewSet: { viewSet: { id: string } | null, userErrors: Array<{ code: UserErrorCode, message: string, path: Array<string>, line: number | null, column: number | null }> } };

export type ViewSetChangedSubscriptionVariables = Exact<{
  name: string;
}>;


export type ViewSetChangedSubscription = { viewSetChanged: { name: string, status: ViewSetStatus, error: string | null, snapshotUrl: string | null, snapshotBytes: string | null, buildSeconds: number | null, warnings: Array<{ message: string }>, measuredViews: Array<{ name: string, rows: string, bytes: string }>, recommendation: { id: string } } };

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
export const CostPartsFragmentDoc = new TypedDocumentString(`
    fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}
    `, {"fragmentName":"CostParts"}) as unknown as TypedDocumentString<CostPartsFragment, unknown>;
export const ExplainedFragmentDoc = new TypedDocumentString(`
    fragment Explained on Explanation {
  complete
  omissions {
    view {
      name
    }
    extraCost {
      ...CostParts
    }
    extraBytes
    newViews
  }
  curve {
    estimatedBytes
    cost {
      ...CostParts
    }
    views
    storageWeight
    recommended
  }
}
    fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}`, {"fragmentName":"Explained"}) as unknown as TypedDocumentString<ExplainedFragment, unknown>;
export const ComparedFragmentDoc = new TypedDocumentString(`
    fragment Compared on ViewComparison {
  cost {
    ...CostParts
  }
  views {
    name
    estimatedRows
    estimatedBytes
    queries {
      name
    }
  }
  queries {
    query {
      name
    }
    evaluation
    recommendedEvaluation
  }
  unanswered {
    name
  }
}
    fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}`, {"fragmentName":"Compared"}) as unknown as TypedDocumentString<ComparedFragment, unknown>;
export const MistakeFragmentDoc = new TypedDocumentString(`
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}
    `, {"fragmentName":"Mistake"}) as unknown as TypedDocumentString<MistakeFragment, unknown>;
export const SearchStateFragmentDoc = new TypedDocumentString(`
    fragment SearchState on Search {
  id
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  states {
    distinct
    created
    duplicates
    discarded
    explored
  }
}
    `, {"fragmentName":"SearchState"}) as unknown as TypedDocumentString<SearchStateFragment, unknown>;
export const RecommendedViewFragmentDoc = new TypedDocumentString(`
    fragment RecommendedView on View {
  name
  columns
  counted
  atoms {
    subject
    predicate
    object
    graph
  }
  sparql
  sql
  estimatedRows
  estimatedBytes
}
    `, {"fragmentName":"RecommendedView"}) as unknown as TypedDocumentString<RecommendedViewFragment, unknown>;
export const RecommendedFragmentDoc = new TypedDocumentString(`
    fragment Recommended on Recommendation {
  id
  cost {
    ...CostParts
  }
  initialCost {
    ...CostParts
  }
  relativeCostReduction
  lowerBound
  advice
  changes {
    kept {
      view {
        name
      }
      earlier {
        name
      }
    }
    new {
      name
    }
    dropped {
      name
    }
  }
  views {
    ...RecommendedView
  }
  rewritings {
    query {
      name
      sparql
      weight
      parameters
      samples {
        parameter
        values
      }
      aliases {
        name
        parameters
      }
    }
    fixedTerms
    openTerms
    views {
      ...RecommendedView
    }
    text
    sql
    plan {
      depth
      view {
        name
      }
      arguments
      estimatedRows
      cost
    }
    cost {
      ...CostParts
    }
    initialCost {
      ...CostParts
    }
  }
  warnings {
    code
    message
  }
}
    fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}
fragment RecommendedView on View {
  name
  columns
  counted
  atoms {
    subject
    predicate
    object
    graph
  }
  sparql
  sql
  estimatedRows
  estimatedBytes
}`, {"fragmentName":"Recommended"}) as unknown as TypedDocumentString<RecommendedFragment, unknown>;
export const WholeSearchFragmentDoc = new TypedDocumentString(`
    fragment WholeSearch on Search {
  ...SearchState
  settings {
    strategy
    reasoning
    costModel
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
    aggressiveViewFusion
    stopConditions
    timeLimitSeconds
    storageBudgetBytes
    memoryLimitBytes
  }
  statistics {
    requests
    atoms {
      atom {
        subject
        predicate
        object
        graph
      }
      nonLiteral
      count
      exact
      takenAt
    }
  }
  recommendation {
    ...Recommended
  }
}
    fragment SearchState on Search {
  id
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  states {
    distinct
    created
    duplicates
    discarded
    explored
  }
}
fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}
fragment RecommendedView on View {
  name
  columns
  counted
  atoms {
    subject
    predicate
    object
    graph
  }
  sparql
  sql
  estimatedRows
  estimatedBytes
}
fragment Recommended on Recommendation {
  id
  cost {
    ...CostParts
  }
  initialCost {
    ...CostParts
  }
  relativeCostReduction
  lowerBound
  advice
  changes {
    kept {
      view {
        name
      }
      earlier {
        name
      }
    }
    new {
      name
    }
    dropped {
      name
    }
  }
  views {
    ...RecommendedView
  }
  rewritings {
    query {
      name
      sparql
      weight
      parameters
      samples {
        parameter
        values
      }
      aliases {
        name
        parameters
      }
    }
    fixedTerms
    openTerms
    views {
      ...RecommendedView
    }
    text
    sql
    plan {
      depth
      view {
        name
      }
      arguments
      estimatedRows
      cost
    }
    cost {
      ...CostParts
    }
    initialCost {
      ...CostParts
    }
  }
  warnings {
    code
    message
  }
}`, {"fragmentName":"WholeSearch"}) as unknown as TypedDocumentString<WholeSearchFragment, unknown>;
export const BuiltViewSetFragmentDoc = new TypedDocumentString(`
    fragment BuiltViewSet on ViewSet {
  name
  status
  error
  snapshotUrl
  snapshotBytes
  buildSeconds
  warnings {
    message
  }
  measuredViews {
    name
    rows
    bytes
  }
  recommendation {
    id
  }
}
    `, {"fragmentName":"BuiltViewSet"}) as unknown as TypedDocumentString<BuiltViewSetFragment, unknown>;
export const EarlierDemoDocument = new TypedDocumentString(`
    query EarlierDemo($name: String!) {
  viewSet(name: $name) {
    ...BuiltViewSet
    recommendation {
      search {
        ...WholeSearch
      }
    }
  }
}
    fragment SearchState on Search {
  id
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  states {
    distinct
    created
    duplicates
    discarded
    explored
  }
}
fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}
fragment RecommendedView on View {
  name
  columns
  counted
  atoms {
    subject
    predicate
    object
    graph
  }
  sparql
  sql
  estimatedRows
  estimatedBytes
}
fragment Recommended on Recommendation {
  id
  cost {
    ...CostParts
  }
  initialCost {
    ...CostParts
  }
  relativeCostReduction
  lowerBound
  advice
  changes {
    kept {
      view {
        name
      }
      earlier {
        name
      }
    }
    new {
      name
    }
    dropped {
      name
    }
  }
  views {
    ...RecommendedView
  }
  rewritings {
    query {
      name
      sparql
      weight
      parameters
      samples {
        parameter
        values
      }
      aliases {
        name
        parameters
      }
    }
    fixedTerms
    openTerms
    views {
      ...RecommendedView
    }
    text
    sql
    plan {
      depth
      view {
        name
      }
      arguments
      estimatedRows
      cost
    }
    cost {
      ...CostParts
    }
    initialCost {
      ...CostParts
    }
  }
  warnings {
    code
    message
  }
}
fragment WholeSearch on Search {
  ...SearchState
  settings {
    strategy
    reasoning
    costModel
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
    aggressiveViewFusion
    stopConditions
    timeLimitSeconds
    storageBudgetBytes
    memoryLimitBytes
  }
  statistics {
    requests
    atoms {
      atom {
        subject
        predicate
        object
        graph
      }
      nonLiteral
      count
      exact
      takenAt
    }
  }
  recommendation {
    ...Recommended
  }
}
fragment BuiltViewSet on ViewSet {
  name
  status
  error
  snapshotUrl
  snapshotBytes
  buildSeconds
  warnings {
    message
  }
  measuredViews {
    name
    rows
    bytes
  }
  recommendation {
    id
  }
}`) as unknown as TypedDocumentString<EarlierDemoQuery, EarlierDemoQueryVariables>;
export const ExplainRecommendationDocument = new TypedDocumentString(`
    mutation ExplainRecommendation($input: ExplainRecommendationInput!) {
  explainRecommendation(input: $input) {
    recommendation {
      explanation {
        ...Explained
      }
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Explained on Explanation {
  complete
  omissions {
    view {
      name
    }
    extraCost {
      ...CostParts
    }
    extraBytes
    newViews
  }
  curve {
    estimatedBytes
    cost {
      ...CostParts
    }
    views
    storageWeight
    recommended
  }
}
fragment Mistake on UserError {
  code
  message
  path
  line
  column
}
fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}`) as unknown as TypedDocumentString<ExplainRecommendationMutation, ExplainRecommendationMutationVariables>;
export const CompareViewsDocument = new TypedDocumentString(`
    mutation CompareViews($input: CompareViewsInput!) {
  compareViews(input: $input) {
    comparison {
      ...Compared
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Compared on ViewComparison {
  cost {
    ...CostParts
  }
  views {
    name
    estimatedRows
    estimatedBytes
    queries {
      name
    }
  }
  queries {
    query {
      name
    }
    evaluation
    recommendedEvaluation
  }
  unanswered {
    name
  }
}
fragment Mistake on UserError {
  code
  message
  path
  line
  column
}
fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}`) as unknown as TypedDocumentString<CompareViewsMutation, CompareViewsMutationVariables>;
export const NodeTypeDocument = new TypedDocumentString(`
    query NodeType($id: ID!) {
  node(id: $id) {
    __typename
  }
}
    `) as unknown as TypedDocumentString<NodeTypeQuery, NodeTypeQueryVariables>;
export const ReformulateDocument = new TypedDocumentString(`
    query Reformulate($schemaId: ID!, $sparql: String!, $baseIri: String) {
  reformulate(schemaId: $schemaId, sparql: $sparql, baseIri: $baseIri) {
    sparql
  }
}
    `) as unknown as TypedDocumentString<ReformulateQuery, ReformulateQueryVariables>;
export const RegisterSourceDocument = new TypedDocumentString(`
    mutation RegisterSource($input: RegisterSourceInput!) {
  registerSource(input: $input) {
    source {
      id
      dataUrl
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterSourceMutation, RegisterSourceMutationVariables>;
export const RegisterSchemaDocument = new TypedDocumentString(`
    mutation RegisterSchema($input: RegisterSchemaInput!) {
  registerSchema(input: $input) {
    schema {
      id
      warnings {
        code
        message
      }
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterSchemaMutation, RegisterSchemaMutationVariables>;
export const RegisterWorkloadDocument = new TypedDocumentString(`
    mutation RegisterWorkload($input: RegisterWorkloadInput!) {
  registerWorkload(input: $input) {
    workload {
      id
      skipped {
        name
        message
        line
        column
      }
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<RegisterWorkloadMutation, RegisterWorkloadMutationVariables>;
export const ScheduleRefreshDocument = new TypedDocumentString(`
    mutation ScheduleRefresh($input: ScheduleRefreshInput!) {
  scheduleRefresh(input: $input) {
    viewSet {
      id
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<ScheduleRefreshMutation, ScheduleRefreshMutationVariables>;
export const StartSearchDocument = new TypedDocumentString(`
    mutation StartSearch($input: StartSearchInput!) {
  startSearch(input: $input) {
    search {
      id
      settings {
        timeLimitSeconds
      }
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<StartSearchMutation, StartSearchMutationVariables>;
export const CancelSearchDocument = new TypedDocumentString(`
    mutation CancelSearch($searchId: ID!) {
  cancelSearch(input: {searchId: $searchId}) {
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<CancelSearchMutation, CancelSearchMutationVariables>;
export const SearchProgressDocument = new TypedDocumentString(`
    subscription SearchProgress($searchId: ID!) {
  searchProgress(searchId: $searchId) {
    ...SearchState
  }
}
    fragment SearchState on Search {
  id
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  states {
    distinct
    created
    duplicates
    discarded
    explored
  }
}`) as unknown as TypedDocumentString<SearchProgressSubscription, SearchProgressSubscriptionVariables>;
export const SearchResultDocument = new TypedDocumentString(`
    query SearchResult($searchId: ID!) {
  search(id: $searchId) {
    ...WholeSearch
  }
}
    fragment SearchState on Search {
  id
  status
  phase
  stopReason
  error
  searchSeconds
  initialCost
  bestCost
  lowerBound
  states {
    distinct
    created
    duplicates
    discarded
    explored
  }
}
fragment CostParts on Cost {
  total
  storage
  evaluation
  maintenance
}
fragment RecommendedView on View {
  name
  columns
  counted
  atoms {
    subject
    predicate
    object
    graph
  }
  sparql
  sql
  estimatedRows
  estimatedBytes
}
fragment Recommended on Recommendation {
  id
  cost {
    ...CostParts
  }
  initialCost {
    ...CostParts
  }
  relativeCostReduction
  lowerBound
  advice
  changes {
    kept {
      view {
        name
      }
      earlier {
        name
      }
    }
    new {
      name
    }
    dropped {
      name
    }
  }
  views {
    ...RecommendedView
  }
  rewritings {
    query {
      name
      sparql
      weight
      parameters
      samples {
        parameter
        values
      }
      aliases {
        name
        parameters
      }
    }
    fixedTerms
    openTerms
    views {
      ...RecommendedView
    }
    text
    sql
    plan {
      depth
      view {
        name
      }
      arguments
      estimatedRows
      cost
    }
    cost {
      ...CostParts
    }
    initialCost {
      ...CostParts
    }
  }
  warnings {
    code
    message
  }
}
fragment WholeSearch on Search {
  ...SearchState
  settings {
    strategy
    reasoning
    costModel
    weights {
      storage
      evaluation
      maintenance
      io
      cpu
      fanOut
    }
    aggressiveViewFusion
    stopConditions
    timeLimitSeconds
    storageBudgetBytes
    memoryLimitBytes
  }
  statistics {
    requests
    atoms {
      atom {
        subject
        predicate
        object
        graph
      }
      nonLiteral
      count
      exact
      takenAt
    }
  }
  recommendation {
    ...Recommended
  }
}`) as unknown as TypedDocumentString<SearchResultQuery, SearchResultQueryVariables>;
export const SqlScriptDocument = new TypedDocumentString(`
    query SqlScript($searchId: ID!) {
  search(id: $searchId) {
    recommendation {
      sqlScript
    }
  }
}
    `) as unknown as TypedDocumentString<SqlScriptQuery, SqlScriptQueryVariables>;
export const MaterializeViewSetDocument = new TypedDocumentString(`
    mutation MaterializeViewSet($input: MaterializeViewSetInput!) {
  materializeViewSet(input: $input) {
    viewSet {
      id
    }
    userErrors {
      ...Mistake
    }
  }
}
    fragment Mistake on UserError {
  code
  message
  path
  line
  column
}`) as unknown as TypedDocumentString<MaterializeViewSetMutation, MaterializeViewSetMutationVariables>;
export const ViewSetChangedDocument = new TypedDocumentString(`
    subscription ViewSetChanged($name: String!) {
  viewSetChanged(name: $name) {
    ...BuiltViewSet
  }
}
    fragment BuiltViewSet on ViewSet {
  name
  status
  error
  snapshotUrl
  snapshotBytes
  buildSeconds
  warnings {
    message
  }
  measuredViews {
    name
    rows
    bytes
  }
  recommendation {
    id
  }
}`) as unknown as TypedDocumentString<ViewSetChangedSubscription, ViewSetChangedSubscriptionVariables>;
import { accepted, type Problem } from '../api/problems.js';
import { perform, request } from '../api/request.js';
import type { Task } from '../api/use-task.js';
import {
  DeleteSchemaDocument,
  DeleteSourceDocument,
  DeleteWorkloadDocument,
  StartSearchDocument,
  type StartSearchInput,
} from '../generated/graphql.js';
import { hasStatements, registerSchema, type SchemaDraft } from './schema-draft.js';
import { registerSource, type SourceDraft } from './source-draft.js';
import { registerWorkload, type WorkloadDraft } from './workload-draft.js';

/** An empty id stands for a new one, or for no schema. */
export type InputIds = Readonly<Record<'sourceId' | 'schemaId' | 'workloadId', string>>;

interface Inputs extends InputIds {
  readonly name: string;
  readonly source: SourceDraft;
  readonly schema: SchemaDraft;
  readonly workload: WorkloadDraft;
  readonly schemaFromSource: boolean;
}

/** Registers all that is new, or nothing. The data comes late, since it alone may take long. */
export async function registerInputs(inputs: Inputs, task: Task): Promise<{ ids: InputIds; warnings: Problem[] }> {
  const { name, source, schema, workload, schemaFromSource } = inputs;
  let { sourceId, schemaId, workloadId } = inputs;
  let warnings: Problem[] = [];
  if (!sourceId && source.kind === 'HOSTED' && source.files.length === 0) {
    throw new Error('Add your data: drop a file, or name an endpoint or a table.');
  }
  const undoings: (() => Promise<void>)[] = [];
  const keep = (deletion: typeof DeleteSourceDocument, { id }: { id: string }): string => {
    undoings.push(() => perform(deletion, { id }));
    task.signal.throwIfAborted();
    return id;
  };
  try {
    workloadId ||= keep(DeleteWorkloadDocument, await registerWorkload(name, workload, task));
    if (hasStatements(schema) && !schemaFromSource)
      schemaId ||= keep(DeleteSchemaDocument, await registerSchema(name, schema));
    if (!sourceId) {
      const made = await registerSource(name, source, task);
      sourceId = keep(DeleteSourceDocument, made);
      warnings = made.warnings;
    }
    if (schemaFromSource) schemaId ||= keep(DeleteSchemaDocument, await registerSchema(name, schema, sourceId));
    return { ids: { sourceId, schemaId, workloadId }, warnings };
  } catch (error) {
    await Promise.allSettled(undoings.map((undo) => undo()));
    throw error;
  }
}

const FIELD_LABELS: Partial<Record<string, string>> = {
  name: 'Name',
  timeLimitSeconds: 'Time limit',
  storageBudgetBytes: 'Storage budget',
  reasoning: 'Reasoning',
  weights: 'Weights',
};

export async function startSearch(input: StartSearchInput): Promise<{ id: string }> {
  return accepted(
    (await request(StartSearchDocument, { input })).startSearch,
    'search',
    ([field]) => FIELD_LABELS[field],
  );
}

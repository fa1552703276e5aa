import { uploadUrl } from '../../rdf/upload-url.js';
import { accepted, type Problem } from '../api/problems.js';
import { perform, request } from '../api/request.js';
import { upload } from '../api/upload.js';
import type { Task } from '../api/use-task.js';
import type { PickedFile } from '../files/picked-file.js';
import {
  DeleteSourceDocument,
  RegisterSourceDocument,
  type RegisterSourceInput,
  type SourceKind,
} from '../generated/graphql.js';
import { wordsOf } from './draft.js';

export const EMPTY_SOURCE = {
  kind: 'HOSTED' as SourceKind,
  files: [] as readonly PickedFile[],
  allowsIllFormedIris: false,
  dataGraph: '',
  isStrict: false,
  endpoint: '',
  graphs: '',
  user: '',
  password: '',
  token: '',
  url: '',
  table: '',
  subject: 's',
  predicate: 'p',
  object: 'o',
  graphColumn: '',
};

export type SourceDraft = typeof EMPTY_SOURCE;

export const SOURCE_KINDS: Record<SourceKind, string> = { HOSTED: 'Files', SPARQL: 'Endpoint', POSTGRES: 'PostgreSQL' };

function storeOf(draft: SourceDraft): Omit<RegisterSourceInput, 'name'> {
  const { kind, subject, predicate, object } = draft;
  const defaultGraph = draft.isStrict ? 'STRICT' : 'UNION';
  if (kind === 'HOSTED') return { defaultGraph };
  if (kind === 'POSTGRES') {
    const columns = { subject, predicate, object, graph: draft.graphColumn.trim() || undefined };
    return { postgres: { url: draft.url.trim(), table: draft.table.trim(), columns }, defaultGraph };
  }
  const [user, password, token] = [draft.user, draft.password, draft.token.trim()].map((text) => text || undefined);
  return { sparql: { endpoint: draft.endpoint.trim(), graphs: wordsOf(draft.graphs), user, password, token } };
}

/** Each file is loaded whole or not at all. Gives what the service found amiss in them. */
export async function uploadData(
  dataUrl: string,
  { files, allowsIllFormedIris, dataGraph }: Pick<SourceDraft, 'files' | 'allowsIllFormedIris' | 'dataGraph'>,
  task: Task,
  method: 'POST' | 'PUT' = 'POST',
): Promise<Problem[]> {
  const url = uploadUrl(dataUrl, { graph: dataGraph.trim() || undefined, allowIllFormedIris: allowsIllFormedIris });
  const warnings: Problem[] = [];
  for (const picked of files) {
    const reply = await upload<{ warnings?: Problem[] }>(method, url, picked, task);
    for (const { message } of reply.warnings ?? []) warnings.push({ message, origin: picked.path });
  }
  return warnings;
}

/** If a file is refused, the source is taken back. */
export async function registerSource(
  name: string,
  draft: SourceDraft,
  task: Task,
): Promise<{ id: string; warnings: Problem[] }> {
  task.report(draft.kind === 'HOSTED' ? 'Loading the data' : 'Trying the connection');
  const { registerSource } = await request(RegisterSourceDocument, { input: { name, ...storeOf(draft) } });
  const { id, dataUrl } = accepted(registerSource, 'source', ([field]) =>
    field === 'name' ? 'Name' : SOURCE_KINDS[draft.kind],
  );
  try {
    return { id, warnings: dataUrl ? await uploadData(dataUrl, draft, task) : [] };
  } catch (error) {
    await perform(DeleteSourceDocument, { id }).catch(() => {});
    throw error;
  }
}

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
};

export type SourceDraft = typeof EMPTY_SOURCE;

export const SOURCE_KINDS: Record<SourceKind, string> = { HOSTED: 'Files', SPARQL: 'Endpoint', POSTGRES: 'PostgreSQL' };

function storeOf(draft: SourceDraft): Omit<RegisterSourceInput, 'name'> {
  const { kind, subject, predicate, object } = draft;
  if (kind === 'HOSTED') return {};
  if (kind === 'POSTGRES') {
    return { postgres: { url: draft.url.trim(), table: draft.table.trim(), columns: { subject, predicate, object } } };
  }
  const [user, password, token] = [draft.user, draft.password, draft.token.trim()].map((text) => text || undefined);
  return { sparql: { endpoint: draft.endpoint.trim(), graphs: wordsOf(draft.graphs), user, password, token } };
}

/** Each file is loaded whole or not at all. Gives what the service found amiss in them. */
export async function uploadData(
  dataUrl: string,
  { files, allowsIllFormedIris }: Pick<SourceDraft, 'files' | 'allowsIllFormedIris'>,
  task: Task,
  method: 'POST' | 'PUT' = 'POST',
): Promise<Problem[]> {
  const url = allowsIllFormedIris ? `${dataUrl}?illFormedIris=allow` : dataUrl;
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

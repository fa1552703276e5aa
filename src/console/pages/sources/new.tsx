import type { ReactNode } from 'react';
import { useDraft } from '../../inputs/draft.js';
import { EMPTY_SOURCE, registerSource } from '../../inputs/source-draft.js';
import { SourceFields } from '../../inputs/source-fields.js';
import { NewRecord } from '../../parts/new-record.js';

export default function NewSource(): ReactNode {
  const draft = useDraft(EMPTY_SOURCE);
  return (
    <NewRecord
      noun="source"
      collection="sources"
      about="Files are kept by the service. An endpoint or a table is only read, and is tried at once."
      firstFile={draft.value.files[0]}
      register={(name, task) => registerSource(name, draft.value, task)}
    >
      {() => <SourceFields draft={draft} />}
    </NewRecord>
  );
}

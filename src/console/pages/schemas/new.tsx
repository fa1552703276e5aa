import type { ReactNode } from 'react';
import { useDraft } from '../../inputs/draft.js';
import { EMPTY_SCHEMA, hasStatements, registerSchema } from '../../inputs/schema-draft.js';
import { SchemaFields } from '../../inputs/schema-fields.js';
import { NewRecord } from '../../parts/new-record.js';

export default function NewSchema(): ReactNode {
  const draft = useDraft(EMPTY_SCHEMA);
  const register = async (name: string): Promise<{ id: string }> => {
    if (!hasStatements(draft.value)) throw new Error('Drop a file, or write the statements.');
    return registerSchema(name, draft.value);
  };
  return (
    <NewRecord
      noun="schema"
      collection="schemas"
      about="Its RDFS statements are used, and its OWL if you choose. What is ignored is named in a warning."
      firstFile={draft.value.files[0]}
      register={register}
    >
      {(problems) => <SchemaFields draft={draft} problems={problems} />}
    </NewRecord>
  );
}

import type { ReactNode } from 'react';
import { useDraft } from '../../inputs/draft.js';
import { EMPTY_WORKLOAD, registerWorkload } from '../../inputs/workload-draft.js';
import { WorkloadFields } from '../../inputs/workload-fields.js';
import { NewRecord } from '../../parts/new-record.js';

export default function NewWorkload(): ReactNode {
  const draft = useDraft(EMPTY_WORKLOAD);
  return (
    <NewRecord
      noun="workload"
      collection="workloads"
      about="SELECT, ASK, CONSTRUCT and DESCRIBE in SPARQL 1.1. A log is folded into weighted queries with parameters."
      firstFile={draft.value.logs[0]}
      register={(name, task) => registerWorkload(name, draft.value, task)}
    >
      {(problems) => <WorkloadFields draft={draft} problems={problems} />}
    </NewRecord>
  );
}

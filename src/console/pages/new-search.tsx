import { Checkbox, NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate, useSearchParams } from 'react-router';
import { reload } from '../api/cache.js';
import { useApi } from '../api/use-api.js';
import { useTask } from '../api/use-task.js';
import { labelOf, type PickedFile, withFiles } from '../files/picked-file.js';
import { opensWithSchema, sortFiles } from '../files/sort-files.js';
import { count, moment, queryCount } from '../format.js';
import { RegisteredDocument } from '../generated/graphql.js';
import { flagOf, textOf, useDraft } from '../inputs/draft.js';
import { DropZone } from '../inputs/drop-zone.js';
import { EMPTY_SCHEMA, hasStatements } from '../inputs/schema-draft.js';
import { SchemaFields } from '../inputs/schema-fields.js';
import { SettingsFields, settingsOf, USUAL_SETTINGS } from '../inputs/search-settings.js';
import { EMPTY_SOURCE } from '../inputs/source-draft.js';
import { SourceFields } from '../inputs/source-fields.js';
import { type InputIds, registerInputs, startSearch } from '../inputs/start-search.js';
import { addingFiles, EMPTY_WORKLOAD } from '../inputs/workload-draft.js';
import { WorkloadFields } from '../inputs/workload-fields.js';
import { Page, Section } from '../parts/page.js';
import { TaskForm } from '../parts/task-form.js';
import { pathOf } from '../paths.js';

const STRAYS_NAMED = 4;

export default function NewSearch(): ReactNode {
  const registered = useApi(RegisteredDocument, {});
  const [parameters] = useSearchParams();
  const navigate = useNavigate();
  const [sourceId, schemaId, workloadId] = ['source', 'schema', 'workload'].map((kind) => parameters.get(kind) ?? '');
  const job = useDraft({ name: '', sourceId, schemaId, workloadId, schemaFromSource: false });
  const source = useDraft(EMPTY_SOURCE);
  const schema = useDraft(EMPTY_SCHEMA);
  const workload = useDraft(EMPTY_WORKLOAD);
  const settings = useDraft(USUAL_SETTINGS);
  const [strays, setStrays] = useState<string[]>([]);

  const addData = (added: PickedFile[]): void => {
    source.change(({ files }) => ({ kind: 'HOSTED', files: withFiles(files, added) }));
    job.change({ sourceId: '' });
  };
  const addSchema = (added: PickedFile[]): void => {
    schema.change(({ files }) => ({ files: withFiles(files, added) }));
    job.change({ schemaId: '' });
  };
  const addAny = async (files: PickedFile[]): Promise<void> => {
    const sorted = await sortFiles(files);
    workload.change(await addingFiles(sorted.workload));
    if (sorted.workload.length > 0) job.change({ workloadId: '' });
    if (sorted.data.length > 0) addData(sorted.data);
    if (sorted.schema.length > 0) addSchema(sorted.schema);
    const lacksSchema = sorted.schema.length === 0 && !hasStatements(schema.value);
    if (lacksSchema && (await opensWithSchema(sorted.data))) job.change({ schemaFromSource: true });
    setStrays(sorted.strays.map(({ path }) => path));
  };

  const { files } = source.value;
  const { queries, logs } = workload.value;
  const chosenWorkload = registered.workloads.nodes.find(({ id }) => id === job.value.workloadId);
  const usualName = chosenWorkload?.name ?? (files[0] ? labelOf(files[0]) : 'Untitled');
  const task = useTask(async (running) => {
    const name = job.value.name.trim() || usualName;
    const drafts = { source: source.value, schema: schema.value, workload: workload.value };
    const { ids, warnings } = await registerInputs({ ...job.value, ...drafts, name }, running);
    try {
      const search = await startSearch({ ...settingsOf(settings.value), ...ids, schemaId: ids.schemaId || null, name });
      navigate(pathOf('searches', search), { state: { warnings } });
    } catch (error) {
      // A wrong setting must not cost a second upload.
      await reload();
      job.change(ids);
      throw error;
    }
  });

  const choice = (key: keyof InputIds, noun: 'source' | 'schema' | 'workload'): ReactNode => {
    const earlier = registered[`${noun}s`].nodes.map(({ id, name, createdAt }) => ({
      value: id,
      label: `${name} (${moment(createdAt)})`,
    }));
    const data = [
      { value: '', label: `A new ${noun}` },
      { group: 'Added earlier', items: earlier },
    ];
    return (
      earlier.length > 0 && (
        <NativeSelect
          aria-label={`Which ${noun}`}
          size="xs"
          w={job.value[key] ? 240 : 140}
          data={data}
          {...textOf(job, key)}
        />
      )
    );
  };
  const hasSchema = job.value.schemaId || job.value.schemaFromSource || hasStatements(schema.value);
  const isEmpty = files.length + queries.length + logs.length === 0 && !job.value.sourceId && !job.value.workloadId;
  const summary = [
    job.value.sourceId || source.value.kind !== 'HOSTED' ? 'A source' : count(files.length, 'data file'),
    hasSchema ? 'a schema' : 'no schema',
    job.value.workloadId
      ? 'a workload'
      : queryCount(queries.length) + (logs.length > 0 ? ` and ${count(logs.length, 'log')}` : ''),
  ];
  return (
    <Page
      title="New search"
      about="Give it your data and the queries that your application runs. It finds the views that answer them."
    >
      <TaskForm
        task={task}
        action="Find views"
        note={isEmpty ? 'Add your data and your queries first.' : summary.join(', ')}
        isLong
      >
        <DropZone
          isMain
          takesFolders
          label="Drop your data, schema and queries here"
          hint="All at once, or their whole folder. They are sorted into the boxes below."
          onFiles={addAny}
        />
        {strays.length > 0 && (
          <Text size="sm" c="dimmed">
            Left out, since they are named as neither RDF nor SPARQL: {strays.slice(0, STRAYS_NAMED).join(', ')}
            {strays.length > STRAYS_NAMED && ` and ${strays.length - STRAYS_NAMED} more`}.
          </Text>
        )}
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <Section title="Data" about="Where your triples are." actions={choice('sourceId', 'source')}>
            {!job.value.sourceId && (
              <SourceFields draft={source} move={{ label: 'Use as schema', take: (file) => addSchema([file]) }} />
            )}
          </Section>
          <Section
            title="Schema"
            about="Optional. What it implies is in the answers."
            actions={choice('schemaId', 'schema')}
          >
            {!job.value.schemaId && (
              <>
                <SchemaFields
                  draft={schema}
                  problems={task.problems}
                  move={{ label: 'Use as data', take: (file) => addData([file]) }}
                />
                <Checkbox label="Also use the schema's statements in the data" {...flagOf(job, 'schemaFromSource')} />
              </>
            )}
          </Section>
        </SimpleGrid>
        <Section
          title="Queries"
          about="The workload: what your application asks."
          actions={choice('workloadId', 'workload')}
        >
          {!job.value.workloadId && <WorkloadFields draft={workload} problems={task.problems} />}
        </Section>
        <Section title="Settings" about="The defaults suit a first search.">
          <SettingsFields draft={settings}>
            <TextInput
              label="Name"
              placeholder={usualName}
              description="For the search, and whatever is new above."
              {...textOf(job, 'name')}
            />
          </SettingsFields>
        </Section>
      </TaskForm>
    </Page>
  );
}

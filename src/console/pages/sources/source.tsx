import { Checkbox, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useLocation, useParams } from 'react-router';
import { reload } from '../../api/cache.js';
import { found, useApi } from '../../api/use-api.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters } from '../../api/viewer.js';
import { figure, moment } from '../../format.js';
import { SourceDocument } from '../../generated/graphql.js';
import { useDraft } from '../../inputs/draft.js';
import { EMPTY_SOURCE, SOURCE_KINDS, uploadData } from '../../inputs/source-draft.js';
import { DataFiles } from '../../inputs/source-fields.js';
import { Warnings } from '../../parts/alerts.js';
import { Facts } from '../../parts/figures.js';
import { InputActions } from '../../parts/input-actions.js';
import { TextLink } from '../../parts/link.js';
import { Page, Section } from '../../parts/page.js';
import { TaskForm } from '../../parts/task-form.js';
import { pathOf } from '../../paths.js';
import { ChangeTriples } from './change-triples.js';

const DEFAULT_GRAPHS = { UNION: 'The merge of all graphs', STRICT: 'Only what is in no named graph' };

function Upload({ dataUrl }: { dataUrl: string }): ReactNode {
  const draft = useDraft(EMPTY_SOURCE);
  const [replaces, setReplaces] = useState(false);
  const task = useTask(async (running) => {
    if (draft.value.files.length === 0) throw new Error('Drop or choose a file first.');
    const warnings = [];
    // A file leaves the list once it is in, so that a second try does not load its blank nodes twice.
    for (const [at, file] of draft.value.files.entries()) {
      warnings.push(
        ...(await uploadData(
          dataUrl,
          { ...draft.value, files: [file] },
          running,
          replaces && at === 0 ? 'PUT' : 'POST',
        )),
      );
      draft.change(({ files }) => ({ files: files.filter((other) => other !== file) }));
      setReplaces(false);
      await reload();
    }
    return warnings;
  });
  return (
    <Section title="Upload more" about="Each file is loaded whole or not at all.">
      <TaskForm task={task} action="Upload" note={task.result && 'The files are loaded.'}>
        <DataFiles draft={draft} />
        <Checkbox
          label={`Replace all triples that ${draft.value.dataGraph.trim() ? 'this graph' : 'the source'} has`}
          checked={replaces}
          onChange={({ target }) => setReplaces(target.checked)}
        />
        <Warnings warnings={task.result ?? []} />
      </TaskForm>
    </Section>
  );
}

export default function Source(): ReactNode {
  const { id = '' } = useParams();
  const source = found(useApi(SourceDocument, { id }).node, 'source');
  const { sparql, postgres, dataUrl, viewSets } = source;
  const followers = viewSets.nodes.map((viewSet) => (
    <TextLink key={viewSet.id} to={pathOf('view-sets', viewSet)}>
      {viewSet.name}
    </TextLink>
  ));
  return (
    <Page
      title={source.name}
      about={`A source, added ${moment(source.createdAt)}.`}
      actions={<InputActions kind="source" record={source} />}
    >
      <Warnings warnings={[...source.warnings, ...(useLocation().state?.warnings ?? [])]} />
      <Section title="About">
        <Facts
          facts={{
            Kind: SOURCE_KINDS[source.kind],
            ...(dataUrl && { Triples: figure(source.tripleCount), Changed: moment(source.updatedAt) }),
            ...(sparql && { URL: sparql.endpoint, Graphs: sparql.graphs.join(' ') || 'Those of the server' }),
            ...(!sparql && { 'Default graph': DEFAULT_GRAPHS[source.defaultGraph] }),
            ...(postgres && { Database: postgres.url, Table: postgres.table }),
            'View sets': followers.length > 0 ? <Group gap="0 12px">{followers}</Group> : 'None yet',
          }}
        />
      </Section>
      {dataUrl && (
        <ForWriters>
          <Upload dataUrl={dataUrl} />
          <ChangeTriples sourceId={id} />
        </ForWriters>
      )}
    </Page>
  );
}

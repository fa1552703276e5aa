import { Checkbox, Group, SegmentedControl, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { withFiles } from '../files/picked-file.js';
import { withoutStrays } from '../files/sort-files.js';
import type { SourceKind } from '../generated/graphql.js';
import { type Draft, flagOf, textOf } from './draft.js';
import { DropZone } from './drop-zone.js';
import { FileList, type Move } from './file-list.js';
import { SOURCE_KINDS, type SourceDraft } from './source-draft.js';

interface Props {
  readonly draft: Draft<SourceDraft>;
  readonly move?: Move;
}

export function DataFiles({ draft, move }: Props): ReactNode {
  const { files } = draft.value;
  return (
    <>
      <FileList files={files} move={move} onChange={(kept) => draft.change({ files: kept })} />
      <DropZone
        label="Drop data files"
        hint="Turtle, N-Triples, N-Quads, TriG, RDF/XML or JSON-LD, gzipped or not"
        onFiles={(added) => draft.change({ files: withFiles(files, withoutStrays(added, 'RDF')) })}
      />
      {files.length > 0 && (
        <>
          <TextInput
            label="Into the named graph"
            description="An IRI. With none, the files keep their own graphs."
            {...textOf(draft, 'dataGraph')}
          />
          <Checkbox label="Keep ill-formed IRIs, such as those with spaces" {...flagOf(draft, 'allowsIllFormedIris')} />
        </>
      )}
    </>
  );
}

function EndpointFields({ draft }: Props): ReactNode {
  return (
    <>
      <TextInput
        label="Endpoint URL"
        type="url"
        required
        placeholder="https://example.org/sparql"
        description="Read access is enough."
        {...textOf(draft, 'endpoint')}
      />
      <TextInput
        label="Named graphs"
        description="IRIs, separated by spaces. With none, all graphs of the server can be read."
        {...textOf(draft, 'graphs')}
      />
      <Group grow gap="xs">
        <TextInput label="User" autoComplete="off" {...textOf(draft, 'user')} />
        <TextInput label="Password" type="password" autoComplete="new-password" {...textOf(draft, 'password')} />
        <TextInput label="Or a token" type="password" autoComplete="new-password" {...textOf(draft, 'token')} />
      </Group>
    </>
  );
}

function TableFields({ draft }: Props): ReactNode {
  return (
    <>
      <TextInput
        label="Database URL"
        required
        autoComplete="off"
        placeholder="postgres://user:password@host:5432/database"
        description="Read access is enough."
        {...textOf(draft, 'url')}
      />
      <TextInput
        label="Table"
        required
        placeholder="public.triples"
        description="Its columns hold terms in N-Triples syntax."
        {...textOf(draft, 'table')}
      />
      <Group grow gap="xs">
        <TextInput label="Subject" {...textOf(draft, 'subject')} />
        <TextInput label="Predicate" {...textOf(draft, 'predicate')} />
        <TextInput label="Object" {...textOf(draft, 'object')} />
        <TextInput label="Graph, if any" {...textOf(draft, 'graphColumn')} />
      </Group>
    </>
  );
}

const FIELDS = { HOSTED: DataFiles, SPARQL: EndpointFields, POSTGRES: TableFields };

export function SourceFields({ draft, move }: Props): ReactNode {
  const Fields = FIELDS[draft.value.kind];
  return (
    <>
      <SegmentedControl
        aria-label="Where the data is"
        data={Object.entries(SOURCE_KINDS).map(([value, label]) => ({ value, label }))}
        value={draft.value.kind}
        onChange={(kind) => draft.change({ kind: kind as SourceKind })}
      />
      <Fields draft={draft} move={move} />
      {(draft.value.kind === 'HOSTED' || (draft.value.kind === 'POSTGRES' && draft.value.graphColumn !== '')) && (
        <Checkbox label="Keep the named graphs out of the default graph" {...flagOf(draft, 'isStrict')} />
      )}
    </>
  );
}

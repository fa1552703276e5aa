import { Button, Checkbox } from '@mantine/core';
import { PenLine } from 'lucide-react';
import { lazy, type ReactNode, useState } from 'react';
import type { Problem } from '../api/problems.js';
import { withFiles } from '../files/picked-file.js';
import { withoutStrays } from '../files/sort-files.js';
import { Loadable } from '../parts/loadable.js';
import { type Draft, flagOf } from './draft.js';
import { DropZone } from './drop-zone.js';
import { FileList, type Move } from './file-list.js';
import { type SchemaDraft, WRITTEN_SCHEMA } from './schema-draft.js';

const Editor = lazy(async () => ({ default: (await import('../code/editor.js')).Editor }));

const EXAMPLE = `@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <https://example.org/> .
:RoadBike rdfs:subClassOf :Bicycle .`;

interface Props {
  readonly draft: Draft<SchemaDraft>;
  readonly problems: readonly Problem[];
  readonly move?: Move;
}

export function SchemaFields({ draft, problems, move }: Props): ReactNode {
  const { files, text } = draft.value;
  const [isWriting, setWriting] = useState(text !== '');
  return (
    <>
      <FileList files={files} move={move} onChange={(kept) => draft.change({ files: kept })} />
      <DropZone
        label="Drop schema files"
        hint="Subclasses, subproperties, domains and ranges, in any RDF syntax"
        onFiles={(added) => draft.change({ files: withFiles(files, withoutStrays(added, 'RDF')) })}
      />
      {isWriting ? (
        <Loadable>
          <Editor
            language="turtle"
            label={WRITTEN_SCHEMA}
            example={EXAMPLE}
            initialText={text}
            problem={problems.find(({ origin }) => origin === WRITTEN_SCHEMA)}
            onChange={(written) => draft.change({ text: written })}
          />
        </Loadable>
      ) : (
        <Button
          variant="default"
          size="xs"
          w="fit-content"
          leftSection={<PenLine size={14} />}
          onClick={() => setWriting(true)}
        >
          Write statements
        </Button>
      )}
      <Checkbox
        label="Apply OWL too"
        description="Inverse, symmetric, transitive and equivalent properties, and defined classes."
        {...flagOf(draft, 'appliesOwl')}
      />
    </>
  );
}

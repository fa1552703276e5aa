import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { perform } from '../api/request.js';
import { ForWriters } from '../api/viewer.js';
import {
  DeleteSchemaDocument,
  DeleteSourceDocument,
  DeleteWorkloadDocument,
  RenameSchemaDocument,
  RenameSourceDocument,
  RenameWorkloadDocument,
} from '../generated/graphql.js';
import { withParameters } from '../paths.js';
import { DeleteButton, RenameButton } from './manage.js';

const KEEP_COPIES = 'Its searches and view sets go on with their own copies.';

const KINDS = {
  source: {
    renaming: RenameSourceDocument,
    deletion: DeleteSourceDocument,
    consequence: 'Its searches and their recommendations go with it, and so do any triples that were uploaded.',
  },
  schema: { renaming: RenameSchemaDocument, deletion: DeleteSchemaDocument, consequence: KEEP_COPIES },
  workload: { renaming: RenameWorkloadDocument, deletion: DeleteWorkloadDocument, consequence: KEEP_COPIES },
};

interface Props {
  readonly kind: keyof typeof KINDS;
  readonly record: { readonly id: string; readonly name: string };
  readonly children?: ReactNode;
}

export function InputActions({ kind, record: { id, name }, children }: Props): ReactNode {
  const { renaming, deletion, consequence } = KINDS[kind];
  return (
    <ForWriters>
      <RenameButton name={name} rename={(text) => perform(renaming, { id, name: text })} />
      <DeleteButton name={name} from={`${kind}s`} consequence={consequence} remove={() => perform(deletion, { id })} />
      {children}
      <Button component={Link} to={withParameters('/new', { [kind]: id })}>
        Use in a search
      </Button>
    </ForWriters>
  );
}

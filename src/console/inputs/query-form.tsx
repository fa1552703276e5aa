import { Button, Paper, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { SparqlEditor } from '../code/sparql-editor.js';
import { parametersOf, type QueryDraft, withText } from './workload-draft.js';

interface Props {
  readonly query: QueryDraft;
  onChange(query: QueryDraft): void;
  onDone(): void;
}

export default function QueryForm({ query, onChange, onDone }: Props): ReactNode {
  const field = (key: 'name' | 'weight' | 'parameters'): object => ({
    value: query[key],
    onChange: ({ target }: { target: HTMLInputElement }) => onChange({ ...query, [key]: target.value }),
  });
  return (
    <Paper p="md" radius="md">
      <Stack gap="sm">
        <SimpleGrid cols={{ base: 1, sm: 3 }}>
          <TextInput label="Query name" description="What your application calls it" autoFocus {...field('name')} />
          <TextInput
            label="Weight"
            type="number"
            min={0}
            step="any"
            description="How often it runs, relative to the others"
            {...field('weight')}
          />
          <TextInput
            label="Parameters"
            description="Variables that the caller binds each time"
            {...field('parameters')}
          />
        </SimpleGrid>
        <SparqlEditor
          query={{ sparql: query.sparql, baseIri: query.baseIri, parameters: parametersOf(query) }}
          problem={query.headerProblem}
          onChange={(sparql) => onChange(withText(query, sparql))}
        />
        <Button variant="default" size="xs" w="fit-content" onClick={onDone}>
          Done
        </Button>
      </Stack>
    </Paper>
  );
}

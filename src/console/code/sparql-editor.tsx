import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Problem } from '../api/problems.js';
import { request } from '../api/request.js';
import { CheckSparqlDocument, type CheckSparqlQueryVariables } from '../generated/graphql.js';
import { Editor } from './editor.js';

const PAUSE_MILLISECONDS = 400;

const EXAMPLE = `PREFIX : <https://example.org/>
SELECT ?name WHERE { ?bicycle a :Bicycle ; :name ?name }`;

interface Props {
  readonly query: CheckSparqlQueryVariables;
  /** Shown in place of what the service finds. */
  readonly problem?: Problem;
  onChange(sparql: string): void;
}

/** The service checks the query whenever the typing pauses. */
export function SparqlEditor({ query, problem, onChange }: Props): ReactNode {
  const typed = JSON.stringify(query);
  const [settled] = useDebouncedValue(typed, PAUSE_MILLISECONDS);
  const { data } = useQuery({
    queryKey: ['check', typed],
    queryFn: ({ signal }) => request(CheckSparqlDocument, query, { signal }),
    enabled: typed === settled && query.sparql.trim() !== '',
    gcTime: 0,
  });
  return (
    <Editor
      language="sparql"
      label="SPARQL"
      example={EXAMPLE}
      initialText={query.sparql}
      problem={problem ?? data?.checkSparql.errors[0]}
      onChange={onChange}
    />
  );
}

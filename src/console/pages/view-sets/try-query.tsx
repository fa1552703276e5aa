import { Button, SimpleGrid, Skeleton, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { problemsOf } from '../../api/problems.js';
import { request } from '../../api/request.js';
import { CodeBlock } from '../../code/code-block.js';
import { count, figure } from '../../format.js';
import { AnswerDocument, type ParameterInput, type ShownViewSetFragment } from '../../generated/graphql.js';
import { Problems } from '../../parts/alerts.js';
import { DataTable } from '../../parts/data-table.js';
import { ListAndDetail } from '../../parts/list-and-detail.js';
import { Section } from '../../parts/page.js';
import { prefixesOf, spellingOf, termOf } from './terms.js';

interface Props {
  readonly name: string;
  readonly query: ShownViewSetFragment['queries'][number];
}

/** It is asked again whenever the page is read again, as it is when a version arrives. */
function Answer({ name, query, parameters }: Props & { parameters: ParameterInput[] }): ReactNode {
  const variables = { name, query: query.name, parameters };
  const { data, error, refetch } = useQuery({
    queryKey: ['answer', variables],
    queryFn: () => request(AnswerDocument, variables),
    gcTime: 0,
  });
  if (error) {
    return (
      <Section
        title="No answer"
        actions={
          <Button variant="default" onClick={() => refetch()}>
            Try again
          </Button>
        }
      >
        <Problems problems={problemsOf(error)} />
      </Section>
    );
  }
  if (!data?.viewSet) return <Skeleton height={180} radius="lg" role="status" aria-label="Answering" aria-busy />;
  const { answer, version } = data.viewSet;
  const { boolean, rows, rowCount } = answer;
  const prefixes = prefixesOf(query.sparql);
  const result =
    boolean === null ? count(rowCount, query.form === 'SELECT' ? 'row' : 'triple') : boolean ? 'Yes' : 'No';
  const part = rowCount > rows.length ? ` The first ${figure(rows.length)} are shown.` : '';
  const columns = answer.variables.map((title, at) => ({
    title,
    wraps: true,
    cell: (row: (string | null)[]) => {
      const term = row[at];
      return (
        <Text span inherit title={term ?? undefined} c={term === null ? 'dimmed' : undefined}>
          {term === null ? 'unbound' : spellingOf(term, prefixes)}
        </Text>
      );
    },
  }));
  return (
    <Section
      title="Answer"
      about={
        <span role="status">
          {result}, from the views of version {figure(version)}.{part}
        </span>
      }
    >
      {columns.length > 0 && rows.length > 0 && <DataTable label="Answer" columns={columns} rows={rows} />}
    </Section>
  );
}

function Trial({ name, query }: Props): ReactNode {
  const [typed, setTyped] = useState(query.parameters.map(() => ''));
  const [sent, send] = useState<ParameterInput[] | undefined>(query.parameters.length > 0 ? undefined : []);
  const prefixes = prefixesOf(query.sparql);
  const parameters = query.parameters.map((parameter, at) => ({ name: parameter, value: termOf(typed[at], prefixes) }));
  return (
    <>
      <Section title={query.name}>
        <CodeBlock label="SPARQL" language="sparql" text={query.sparql} />
        {parameters.length > 0 && (
          <form
            onSubmit={(event) => {
              event.preventDefault();
              send(parameters);
            }}
          >
            <Stack align="flex-start">
              <SimpleGrid cols={{ base: 1, sm: Math.min(2, parameters.length) }} w="100%">
                {parameters.map((parameter, at) => (
                  <TextInput
                    key={parameter.name}
                    label={`?${parameter.name}`}
                    required
                    withAsterisk={false}
                    description={
                      typed[at]
                        ? `Read as ${parameter.value}`
                        : 'An IRI, a prefixed name of the query, a number, or a text.'
                    }
                    value={typed[at]}
                    onChange={({ target }) => setTyped(typed.with(at, target.value))}
                  />
                ))}
              </SimpleGrid>
              <Button type="submit">Run the query</Button>
            </Stack>
          </form>
        )}
      </Section>
      {sent && <Answer name={name} query={query} parameters={sent} />}
    </>
  );
}

export default function TryQuery({ viewSet }: { viewSet: ShownViewSetFragment }): ReactNode {
  return (
    <ListAndDetail
      noun="query"
      items={viewSet.queries}
      nameOf={({ name }) => name}
      noteOf={({ form }) => (form === 'SELECT' ? '' : form)}
    >
      {(query) => <Trial key={viewSet.recommendation.id} name={viewSet.name} query={query} />}
    </ListAndDetail>
  );
}

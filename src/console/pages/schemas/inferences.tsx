import { Badge, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { atomOf, atomText } from '../../../query/conjunctive.js';
import { shortener } from '../../../rdf/prefixes.js';
import { useApi } from '../../api/use-api.js';
import { CodeBlock } from '../../code/code-block.js';
import { count } from '../../format.js';
import { ReformulateDocument, type ReformulateQueryVariables, type WaysFragment } from '../../generated/graphql.js';
import { DataTable } from '../../parts/data-table.js';
import { Section } from '../../parts/page.js';

type Atoms = WaysFragment['pattern']['atoms'];

/** The ways to match one basic graph pattern, with what the schema has put in marked. */
function Ways({ union: { pattern, terms, size } }: { union: WaysFragment }): ReactNode {
  if (!terms) return <Text size="sm">One pattern has {count(size, 'way')} to match, too many to list.</Text>;
  const { shorten } = shortener([pattern, ...terms].flatMap(({ atoms }) => atoms.flatMap(atomOf)));
  const linesOf = (atoms: Atoms): string[] => atoms.map((atom) => `${atomText(atomOf(atom), shorten)} .`);
  const written = new Set(linesOf(pattern.atoms));
  const isWritten = (lines: string[]): boolean => lines.every((line) => written.has(line));
  const ways = terms.map(({ atoms }) => [...new Set(linesOf(atoms))]);
  const show = (lines: string[]): ReactNode => (
    <Group gap="2px 8px" ff="monospace" fz="xs">
      {lines.map((line) => (written.has(line) ? <span key={line}>{line}</span> : <mark key={line}>{line}</mark>))}
    </Group>
  );
  return (
    <DataTable
      label="Ways to match"
      pageSize={8}
      rows={ways.sort((a, b) => Number(isWritten(b)) - Number(isWritten(a)))}
      columns={[
        { title: 'Way to match', cell: show },
        {
          title: 'Origin',
          alignsRight: true,
          cell: (lines) => (isWritten(lines) ? <Badge color="gray">Query</Badge> : <Badge>Schema</Badge>),
        },
      ]}
    />
  );
}

export function Inferences(query: ReformulateQueryVariables): ReactNode {
  const { sparql, size, patterns } = useApi(ReformulateDocument, query).reformulate;
  const ways = `${count(size, 'way')} to match ${patterns.length === 1 ? 'its pattern' : 'its patterns'}`;
  return (
    <Section
      title="What the schema adds"
      about={`With the schema, the query has ${ways}. What the schema puts in is marked.`}
    >
      {[...patterns.entries()].map(([place, union]) => (
        <Ways key={place} union={union} />
      ))}
      <details>
        <summary>As SPARQL, for a store that does no reasoning</summary>
        <Stack mt="xs">
          <CodeBlock label="Reformulated query" language="sparql" text={sparql} />
        </Stack>
      </details>
    </Section>
  );
}

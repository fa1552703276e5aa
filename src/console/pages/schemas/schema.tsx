import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { shortener } from '../../../rdf/prefixes.js';
import { reload } from '../../api/cache.js';
import { perform } from '../../api/request.js';
import { found, useApi } from '../../api/use-api.js';
import { useTask } from '../../api/use-task.js';
import { SparqlEditor } from '../../code/sparql-editor.js';
import { count, figure, moment } from '../../format.js';
import { SchemaDocument, SetEntailmentDocument } from '../../generated/graphql.js';
import { Problems, Warnings } from '../../parts/alerts.js';
import { DataTable } from '../../parts/data-table.js';
import { InputActions } from '../../parts/input-actions.js';
import { Filter, matching } from '../../parts/list-and-detail.js';
import { Loadable } from '../../parts/loadable.js';
import { Page, Section } from '../../parts/page.js';
import { Inferences } from './inferences.js';

type Statement = Readonly<Record<'subject' | 'predicate' | 'object', string>>;

const POSITIONS = { subject: 'Subject', predicate: 'Relationship', object: 'Object' } as const;

/** A query on which this schema has something to show. */
function firstQuery([statement]: readonly Statement[]): string {
  if (!statement?.object.startsWith('<')) return '';
  const { prefixes, shorten } = shortener([statement.object]);
  const term = shorten(statement.object);
  const pattern = statement.predicate.endsWith('#subPropertyOf>') ? `?thing ${term} ?value` : `?thing a ${term}`;
  return [
    ...prefixes.map(([name, namespace]) => `PREFIX ${name}: <${namespace}>`),
    `SELECT * WHERE { ${pattern} }`,
  ].join('\n');
}

function Trial({ schemaId, initialText }: { schemaId: string; initialText: string }): ReactNode {
  const [sparql, setSparql] = useState(initialText);
  const [shown, show] = useState(initialText);
  return (
    <>
      <Section title="Try it on a query" about="See which further triples count as a match.">
        <SparqlEditor query={{ sparql }} onChange={setSparql} />
        <Button w="fit-content" onClick={() => show(sparql)}>
          Show what it adds
        </Button>
      </Section>
      <Loadable key={shown}>{shown && <Inferences schemaId={schemaId} sparql={shown} />}</Loadable>
    </>
  );
}

function Statements({ triples, total }: { triples: readonly Statement[]; total: number }): ReactNode {
  const [filter, setFilter] = useState('');
  const { shorten } = shortener(triples.flatMap((statement) => Object.values(statement)));
  return (
    <Section
      title={count(total, 'statement')}
      about={total > triples.length && `The first ${figure(triples.length)} are listed.`}
      actions={<Filter label="Find a term" value={filter} onChange={setFilter} />}
    >
      <DataTable<Statement>
        label="Statements"
        rows={matching(triples, filter, (statement) =>
          Object.values(statement)
            .flatMap((term) => [term, shorten(term)])
            .join(' '),
        )}
        columns={(['subject', 'predicate', 'object'] as const).map((position) => ({
          title: POSITIONS[position],
          cell: (statement) => (
            <Text span size="xs" ff="monospace" title={statement[position]}>
              {shorten(statement[position])}
            </Text>
          ),
        }))}
      />
    </Section>
  );
}

export default function Schema(): ReactNode {
  const { id = '' } = useParams();
  const schema = found(useApi(SchemaDocument, { id }).node, 'schema');
  const { triples, count: total, owlCount } = schema.statements;
  const other = schema.entailment === 'OWL' ? 'RDFS' : 'OWL';
  const switching = useTask(() => perform(SetEntailmentDocument, { id, entailment: other }).then(reload));
  return (
    <Page
      title={schema.name}
      about={`A schema, read under ${schema.entailment}${owlCount > 0 ? `, with ${count(owlCount, 'OWL axiom')}` : ''}. Added ${moment(schema.createdAt)}.`}
      actions={
        <InputActions kind="schema" record={schema}>
          {(other === 'RDFS' || owlCount > 0) && (
            <Button variant="default" loading={switching.isRunning} onClick={switching.start}>
              {other === 'OWL' ? 'Apply OWL' : 'Apply RDFS only'}
            </Button>
          )}
        </InputActions>
      }
    >
      <Problems problems={switching.problems} />
      <Warnings warnings={schema.warnings} />
      <Trial key={schema.entailment} schemaId={id} initialText={firstQuery(triples)} />
      <Statements triples={triples} total={total} />
    </Page>
  );
}

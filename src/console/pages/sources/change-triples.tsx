import { SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { reload } from '../../api/cache.js';
import { accepted } from '../../api/problems.js';
import { request } from '../../api/request.js';
import { useTask } from '../../api/use-task.js';
import { Editor } from '../../code/editor.js';
import { ChangeTriplesDocument } from '../../generated/graphql.js';
import { Section } from '../../parts/page.js';
import { TaskForm } from '../../parts/task-form.js';

const LABELS: Record<string, string> = { insert: 'Triples to add', delete: 'Triples to remove' };
const EXAMPLE = '@prefix : <https://example.org/> .\n:yak a :CargoBike .';

export function ChangeTriples({ sourceId }: { sourceId: string }): ReactNode {
  const [texts, setTexts] = useState({ insert: '', delete: '' });
  const task = useTask(async () => {
    if (!(texts.insert + texts.delete).trim()) throw new Error('Write the triples to add or to remove first.');
    const { changeTriples } = await request(ChangeTriplesDocument, { input: { sourceId, ...texts } });
    accepted(changeTriples, 'source', ([field]) => LABELS[field]);
    await reload();
    return 'The change is made.';
  });
  return (
    <Section
      title="Change the data"
      about="In Turtle, or in TriG for named graphs. It is applied whole or not at all, and every view set over the source follows by itself."
    >
      <TaskForm task={task} action="Apply the change" note={task.result}>
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          {Object.entries(LABELS).map(([field, label]) => (
            <Editor
              key={field}
              language="turtle"
              label={label}
              initialText=""
              example={field === 'insert' ? EXAMPLE : ''}
              problem={task.problems.find(({ origin }) => origin === label)}
              onChange={(text) => setTexts((present) => ({ ...present, [field]: text }))}
            />
          ))}
        </SimpleGrid>
      </TaskForm>
    </Section>
  );
}

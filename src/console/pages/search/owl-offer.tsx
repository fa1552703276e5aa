import { Alert, Button, Group, Text } from '@mantine/core';
import { Lightbulb } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { perform } from '../../api/request.js';
import { useTask } from '../../api/use-task.js';
import { ForWriters } from '../../api/viewer.js';
import { SetEntailmentDocument, type ShownSearchFragment } from '../../generated/graphql.js';
import { Problems } from '../../parts/alerts.js';
import { againPath } from './again-path.js';

/** For a search whose queries would have more answers under OWL. */
export function OwlOffer({ search }: { search: ShownSearchFragment }): ReactNode {
  const navigate = useNavigate();
  const { schema } = search;
  const task = useTask(async () => {
    await perform(SetEntailmentDocument, { id: schema?.id ?? '', entailment: 'OWL' });
    navigate(againPath(search));
  });
  if (!schema || schema.deletedAt) return null;
  return (
    <ForWriters>
      <Alert icon={<Lightbulb />} role="note">
        <Group justify="space-between" gap="xs">
          <Text size="sm">The schema has OWL that these views do not apply. The warnings name the queries.</Text>
          <Button size="xs" loading={task.isRunning} onClick={task.start}>
            Apply OWL and run again
          </Button>
        </Group>
      </Alert>
      <Problems problems={task.problems} />
    </ForWriters>
  );
}

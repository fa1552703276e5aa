import { Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { cache } from '../../api/cache.js';
import { accepted } from '../../api/problems.js';
import { request } from '../../api/request.js';
import { useTask } from '../../api/use-task.js';
import { PublishDocument, ViewSetNamedDocument } from '../../generated/graphql.js';
import { DialogButton } from '../../parts/dialog-button.js';
import { TaskForm } from '../../parts/task-form.js';
import { pathOf } from '../../paths.js';

interface Props {
  readonly usualName: string;
  readonly recommendationId: string;
}

function PublishForm({ usualName, recommendationId }: Props): ReactNode {
  const navigate = useNavigate();
  const [text, setText] = useState(usualName);
  const name = text.trim();
  const lookUp = { queryKey: ['view set', name], queryFn: () => request(ViewSetNamedDocument, { name }) };
  const isTaken = Boolean(useQuery(lookUp).data?.viewSet);
  const task = useTask(async () => {
    // Nobody may replace what app servers follow without having been told.
    if (!isTaken && (await cache.fetchQuery(lookUp)).viewSet) return;
    const { materializeViewSet } = await request(PublishDocument, { input: { name, recommendationId } });
    navigate(pathOf('view-sets', accepted(materializeViewSet, 'viewSet')));
  });
  return (
    <TaskForm task={task} action={isTaken ? 'Replace its views' : 'Build and publish'}>
      <Text size="sm">
        The views are filled from the source, and published as a view set, from which queries are answered.
      </Text>
      <TextInput
        label="Name of the view set"
        description={
          isTaken
            ? 'A view set has this name already. Its app servers will move to these views once they are built.'
            : 'App servers follow it by this name, which cannot be changed.'
        }
        data-autofocus
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
    </TaskForm>
  );
}

export function PublishButton(props: Props): ReactNode {
  return (
    <DialogButton variant="filled" label="Publish" title="Publish these views">
      {() => <PublishForm {...props} />}
    </DialogButton>
  );
}

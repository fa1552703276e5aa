import { Container, Paper, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { cache } from '../api/cache.js';
import { Refusal } from '../api/problems.js';
import { request } from '../api/request.js';
import { hasToken, keepToken } from '../api/token.js';
import { useTask } from '../api/use-task.js';
import { ViewerDocument } from '../generated/graphql.js';
import { Page } from '../parts/page.js';
import { TaskForm } from '../parts/task-form.js';
import { Brand } from './brand.js';

const REFUSED = 'The service does not accept this token. Check that it is whole, and has not been revoked.';

export function TokenPrompt(): ReactNode {
  const [text, setText] = useState('');
  const signIn = useTask(async () => {
    const token = text.trim();
    if (!/^[\x20-\x7e]+$/.test(token)) throw new Error(REFUSED);
    await request(ViewerDocument, {}, { token }).catch((error) => {
      throw error instanceof Refusal && error.status === 401 ? new Error(REFUSED) : error;
    });
    cache.removeQueries();
    keepToken(token);
  });
  const cause = hasToken() ? 'Your token is no longer accepted.' : 'This service asks for a token.';
  return (
    <Container component="main" size={460} pt="16vh">
      <Stack>
        <Brand />
        <Paper p="xl">
          <Page title="Enter your token" about={`${cause} Whoever runs the service can make one for your team.`}>
            <TaskForm task={signIn} action="Continue">
              <TextInput
                type="password"
                label="Token"
                description="It is kept in this tab alone, until you close it."
                autoComplete="off"
                autoFocus
                required
                withAsterisk={false}
                value={text}
                onChange={({ target }) => setText(target.value)}
              />
            </TaskForm>
          </Page>
        </Paper>
      </Stack>
    </Container>
  );
}

import { Alert, Stack, Text } from '@mantine/core';
import { CircleAlert, TriangleAlert, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Problem, placeOf } from '../api/problems.js';
import { count } from '../format.js';

const MANY = 5;

function ProblemList({ problems }: { problems: readonly Problem[] }): ReactNode {
  const distinct = new Map(problems.map((problem) => [`${placeOf(problem)} ${problem.message}`, problem]));
  return (
    <Stack
      gap={6}
      mah={distinct.size > MANY ? 200 : undefined}
      className="scrolls"
      tabIndex={distinct.size > MANY ? 0 : undefined}
    >
      {[...distinct].map(([key, problem]) => (
        <Text key={key} size="sm">
          {placeOf(problem) && <b>{placeOf(problem)}: </b>}
          {problem.message}
        </Text>
      ))}
    </Stack>
  );
}

export function Problems({ problems, title }: { problems: readonly Problem[]; title?: string }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Alert color="red" icon={<CircleAlert />} title={title}>
      <ProblemList problems={problems} />
    </Alert>
  );
}

export function Warnings({ warnings }: { warnings: readonly Problem[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Alert color="yellow" icon={<TriangleAlert />} title={count(warnings.length, 'warning')} role="note">
      <ProblemList problems={warnings} />
    </Alert>
  );
}

export function ConnectionLost(): ReactNode {
  return (
    <Alert color="yellow" icon={<WifiOff />}>
      The connection to the service is lost. This page catches up by itself once the service is back.
    </Alert>
  );
}

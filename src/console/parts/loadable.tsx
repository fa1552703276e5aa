import { Button, Skeleton, Stack } from '@mantine/core';
import { CloudOff, SearchX } from 'lucide-react';
import { Component, type ReactNode, Suspense } from 'react';
import { Link } from 'react-router';
import { cache } from '../api/cache.js';
import { Refusal } from '../api/problems.js';
import { Notice } from './notice.js';

const WAIT = (
  <Stack role="status" aria-label="Loading" aria-busy>
    <Skeleton height={32} width="40%" />
    <Skeleton height={110} radius="lg" />
    <Skeleton height={220} radius="lg" />
  </Stack>
);

interface Props {
  readonly children: ReactNode;
  /** Whether it stands for a whole page, whose main heading it must then supply. */
  readonly isPage?: boolean;
}

export function NotFound({ message, isPage }: { message: string; isPage?: boolean }): ReactNode {
  return (
    <Notice icon={SearchX} title="Nothing is here" text={message} isPage={isPage}>
      <Button component={Link} to="/searches">
        See all searches
      </Button>
    </Notice>
  );
}

/** Shows the wait for its children's code and data, and what to do if either fails to come. */
export class Loadable extends Component<Props, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  private readonly retry = (): void => {
    // After an upgrade of the service, only a fresh page finds its scripts.
    if (!(this.state.error instanceof Refusal)) location.reload();
    cache.removeQueries({ predicate: ({ state }) => state.status === 'error' });
    this.setState({ error: undefined });
  };

  override render(): ReactNode {
    const { error } = this.state;
    const { children, isPage } = this.props;
    if (!error) return <Suspense fallback={WAIT}>{children}</Suspense>;
    if (error instanceof Refusal && error.status === 404) return <NotFound message={error.message} isPage={isPage} />;
    return (
      <Notice icon={CloudOff} title="This could not be loaded" text={error.message} isPage={isPage}>
        <Button onClick={this.retry}>Try again</Button>
      </Notice>
    );
  }
}

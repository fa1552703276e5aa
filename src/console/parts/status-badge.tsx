import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SearchStatus, ViewSetStatus } from '../generated/graphql.js';

const LOOKS: Record<SearchStatus | ViewSetStatus, [label: string, color: string]> = {
  QUEUED: ['Queued', 'gray'],
  RUNNING: ['Running', 'indigo'],
  SUCCEEDED: ['Finished', 'teal'],
  CANCELLED: ['Cancelled', 'gray'],
  FAILED: ['Failed', 'red'],
  BUILDING: ['Building', 'indigo'],
  READY: ['Ready', 'teal'],
  DELETED: ['Deleted', 'gray'],
};

export function StatusBadge({ status }: { status: keyof typeof LOOKS }): ReactNode {
  const [label, color] = LOOKS[status];
  return <Badge color={color}>{label}</Badge>;
}

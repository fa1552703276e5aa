import { Group, Text } from '@mantine/core';
import { Database, FileCode, Network, Telescope } from 'lucide-react';
import type { ReactNode } from 'react';
import { pathOf } from '../paths.js';
import { TextLink } from './link.js';

const KINDS = {
  sources: ['Source', Database],
  schemas: ['Schema', Network],
  workloads: ['Workload', FileCode],
  searches: ['Search', Telescope],
} as const;

export interface Referred {
  readonly id: string;
  readonly name: string;
  readonly deletedAt?: string | null;
}

interface Props {
  readonly to: keyof typeof KINDS;
  readonly record: Referred | null;
  readonly isCurrent?: boolean;
}

/** What a record was made from. */
export function Reference({ to, record, isCurrent = true }: Props): ReactNode {
  const [label, Icon] = KINDS[to];
  return (
    <Group gap={6} wrap="nowrap" maw="100%">
      <Icon size={14} />
      <span className="one-line">{record ? label : `No ${label.toLowerCase()}`}</span>
      {record && (
        <Text span inherit truncate maw="16rem" title={record.name}>
          {record.deletedAt ? record.name : <TextLink to={pathOf(to, record)}>{record.name}</TextLink>}
        </Text>
      )}
      {record && !isCurrent && <span className="one-line">(since {record.deletedAt ? 'deleted' : 'changed'})</span>}
    </Group>
  );
}

export function References({ children }: { children: ReactNode }): ReactNode {
  return <Group gap="2px 20px">{children}</Group>;
}

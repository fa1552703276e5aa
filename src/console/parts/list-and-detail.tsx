import { NativeSelect, Paper, Stack, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { withParameters } from '../paths.js';

const FEW = 12;

export function matching<Item>(items: readonly Item[], filter: string, nameOf: (item: Item) => string): Item[] {
  return items.filter((item) => nameOf(item).toLowerCase().includes(filter.trim().toLowerCase()));
}

export function Filter({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(value: string): void;
}): ReactNode {
  return (
    <TextInput
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<Search size={15} />}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

interface Props<Item> {
  readonly noun: string;
  readonly items: readonly Item[];
  nameOf(item: Item): string;
  noteOf(item: Item): string;
  children(chosen: Item): ReactNode;
}

function reveal(link: HTMLElement | null): void {
  const list = link?.parentElement;
  if (!link || !list) return;
  const offset = link.offsetTop - list.scrollTop;
  if (offset < 0 || offset > list.clientHeight) list.scrollTop = link.offsetTop - list.clientHeight / 2;
}

/** A list of names beside the one that the URL chooses. On a narrow screen the list is a select. */
export function ListAndDetail<Item>({ noun, items, nameOf, noteOf, children }: Props<Item>): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const [filter, setFilter] = useState('');
  const chosen = items.find((item) => nameOf(item) === parameters.get('name')) ?? items[0];
  const shown = matching(items, filter, nameOf);
  if (!chosen) return <Text c="dimmed">There is no {noun} to show.</Text>;
  return (
    <div className="list-and-detail">
      <NativeSelect
        hiddenFrom="md"
        aria-label={`Choose a ${noun}`}
        data={items.map(nameOf)}
        value={nameOf(chosen)}
        onChange={({ target }) => setParameters({ name: target.value })}
      />
      <Paper component="nav" aria-label={`Choose a ${noun}`} visibleFrom="md" p="xs">
        {items.length > FEW && <Filter label={`Find a ${noun}`} value={filter} onChange={setFilter} />}
        <Stack gap={2} mah="65vh" p={2} mt={items.length > FEW ? 'xs' : 0} className="scrolls">
          {shown.map((item) => (
            <Link
              key={nameOf(item)}
              className="row-link"
              to={withParameters('', { name: nameOf(item) })}
              ref={item === chosen ? reveal : undefined}
              aria-current={item === chosen || undefined}
            >
              <Text span inherit truncate flex={1} title={nameOf(item)}>
                {nameOf(item)}
              </Text>
              <Text span size="xs" c="dimmed" className="one-line">
                {noteOf(item)}
              </Text>
            </Link>
          ))}
          {shown.length === 0 && (
            <Text size="sm" c="dimmed" p="xs">
              No name has that in it.
            </Text>
          )}
        </Stack>
      </Paper>
      <Stack key={nameOf(chosen)}>{children(chosen)}</Stack>
    </div>
  );
}

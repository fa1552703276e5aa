/** The indexes of items that share a key, directly or through others. Groups and their members ascend. */
export function linkedGroups(keysOfItems: readonly (readonly string[])[]): number[][] {
  const holders = new Map<string, number[]>();
  keysOfItems.forEach((keys, item) => {
    for (const key of keys) if (!holders.get(key)?.push(item)) holders.set(key, [item]);
  });
  const groups: number[][] = [];
  const remaining = new Set(keysOfItems.keys());
  for (const first of remaining) {
    const group = new Set([first]);
    for (const item of group) {
      remaining.delete(item);
      for (const key of keysOfItems[item]) {
        for (const other of holders.get(key) ?? []) group.add(other);
        holders.delete(key);
      }
    }
    groups.push([...group].sort((a, b) => a - b));
  }
  return groups;
}

const SLICE = 128;

/** The items of a slice run together, so that their look-ups share statements. All at once would fill the memory. */
export async function inSlices<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
  for (let start = 0; start < items.length; start += SLICE)
    await Promise.all(items.slice(start, start + SLICE).map(work));
}

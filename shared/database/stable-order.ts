/** Sorts by JSON and drops repeats, so the order depends neither on a locale nor on what was created first. */
export function inStableOrder<Item>(items: Item[], keyOf: (item: Item) => unknown = (item) => item): Item[] {
  const byKey = new Map(items.map((item) => [JSON.stringify(keyOf(item)), item]));
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}

/**
 * Finds the items that make a write fail, by halving. `passes` tries some of them and rolls back.
 * `accepted` are items known to pass, which stay in every trial.
 */
export async function findCulprits<Item>(
  items: Item[],
  passes: (items: Item[]) => Promise<boolean>,
  accepted: Item[] = [],
): Promise<Item[]> {
  const trial = [...accepted, ...items];
  if (await passes(trial)) return [];
  // A lost race can fail one trial. It cannot fail the next for the same item, which finds the winner's row.
  if (items.length === 1) return (await passes(trial)) ? [] : items;

  const middle = Math.ceil(items.length / 2);
  const [first, second] = [items.slice(0, middle), items.slice(middle)];
  const culprits = [
    ...(await findCulprits(first, passes, accepted)),
    ...(await findCulprits(second, passes, accepted)),
  ];
  // Halves that pass alone and fail together clash with each other. The earlier one wins.
  return culprits.length > 0 ? culprits : findCulprits(second, passes, [...accepted, ...first]);
}

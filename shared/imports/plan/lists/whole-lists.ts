import { itemsIn } from '../../../mapping/field.js';
import type { Model } from '../../../mapping/model.js';
import type { Row } from '../../../mapping/row.js';

/**
 * A list that replaces the stored one must be seen whole, or the first row would remove what the next adds again.
 * So further rows hand such items to their product's row, where both are in this chunk.
 */
export function withWholeLists({ lists }: Model, rows: Row[]): Row[] {
  const replacing = [...lists.values()].flatMap(({ name, replaces, scalar }) =>
    replaces && !scalar ? name : [],
  );
  if (replacing.length === 0) return rows;
  const copies = new Map(rows.map((row) => [row.row, { ...row, values: { ...row.values } }]));
  for (const { follows, values } of copies.values()) {
    const leader = follows && copies.get(follows)?.values;
    if (!leader) continue;
    for (const name of replacing.filter((each) => values[each])) {
      leader[name] = [...(itemsIn(leader, name) ?? []), ...(itemsIn(values, name) ?? [])];
      delete values[name];
    }
  }
  return [...copies.values()];
}

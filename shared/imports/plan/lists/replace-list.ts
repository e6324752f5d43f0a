import { isSet } from '../../../mapping/field.js';
import type { Values } from '../../../mapping/field.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { Edits } from '../planned-rows.js';
import type { NewRow } from '../planned-rows.js';
import { takesAll } from '../row-changes.js';
import type { Work } from '../row-changes.js';
import { highestPosition } from './stored-list.js';
import type { StoredList } from './stored-list.js';

/**
 * Makes the items the whole list, and gives their rows. Rows that stay keep their keys, since other tables may refer
 * to them. The list keeps its order of imports as one part.
 */
export function replaceItems(list: StoredList, items: Values[], outerWork: Work): (StoredRow | NewRow)[] {
  const { child, rows: stored } = list;
  const work = { ...outerWork, edits: new Edits(), takes: takesAll, changesPhoto: false };
  const found = items.map((values) => list.counterpart(values, work.verdict));
  let kept = found.map((row, at) => (found.indexOf(row) === at ? row : undefined));

  const keepsOrder =
    list.ordering.length === 0 ||
    kept.filter(isSet).every((row, at) => row === stored[at] && row === kept[at]);
  const losesRows = stored.some((row) => !kept.includes(row));
  // A key cannot change, and rows with no key cannot be told from their equals.
  const canMove = child.key.length > 0 && !list.ordering.some(({ column }) => child.key.includes(column));
  if ((!keepsOrder && !canMove) || (losesRows && child.key.length === 0)) kept = [];
  for (const row of stored) if (!kept.includes(row)) work.edits.remove(row);

  // Some engines check a unique index row by row, so rows that move must not pass through each other's positions.
  const staying = kept.filter(isSet);
  const highest = highestPosition(child, staying);
  const offset = keepsOrder ? highest - staying.length : child.hasUniquePositions ? highest : 0;
  const rows = items.map((values, at) => {
    const [row, place] = [kept[at], { position: offset + at + 1, isFirst: at === 0 }];
    if (row) list.change(row, values, work, keepsOrder ? undefined : place);
    return row ?? list.insert(values, place, work, found[at]);
  });

  const state = { differs: !work.edits.isEmpty, hasValue: stored.length > 0, label: list.field.label };
  const isTaken = outerWork.takes(list.part, state);
  if (isTaken) outerWork.edits.add(work.edits);
  return isTaken || !state.differs ? rows : stored;
}

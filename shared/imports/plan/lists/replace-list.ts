import { isSet } from '../../../mapping/field.js';
import type { Values } from '../../../mapping/field.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { valuesOf } from '../../../products/stored-values.js';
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
  // A position can be part of the key, and rows with no key cannot be told from their equals.
  if ((!keepsOrder && !child.madeKey) || (losesRows && child.key.length === 0)) kept = [];
  for (const row of stored) if (!kept.includes(row)) work.edits.remove(row);

  let highest = highestPosition(child, kept.filter(isSet));
  const rows = items.map((sent, at) => {
    const [row, earlier] = [kept[at], found[at]];
    if (row) {
      list.change(row, sent, work, keepsOrder ? undefined : at + 1);
      return row;
    }
    // A row that has to be made anew keeps the details that the item leaves out.
    const values = earlier ? { ...valuesOf(list.field, earlier), ...sent } : sent;
    return list.insert(values, keepsOrder ? ++highest : at + 1, at === 0, work);
  });

  const state = { differs: !work.edits.isEmpty, hasValue: stored.length > 0, label: list.field.label };
  const isTaken = outerWork.takes(list.part, state);
  if (isTaken) outerWork.edits.add(work.edits);
  return isTaken || !state.differs ? rows : stored;
}

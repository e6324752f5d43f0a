import { isSet, itemsIn } from '../../../mapping/field.js';
import { hasOneRow } from '../../../mapping/model.js';
import type { Child } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import type { LookupFinder } from '../lookups/lookup-finder.js';
import type { NewRows } from '../new-rows.js';
import type { Input, NewRow } from '../planned-rows.js';
import { takesAll } from '../row-changes.js';
import type { RowChanges, Work } from '../row-changes.js';
import { mergeItem, removeItems } from './merge-list.js';
import { replaceItems } from './replace-list.js';
import { StoredList, ownerOf } from './stored-list.js';
import type { ListOwner, ListTools } from './stored-list.js';

/** The rows that hold a list's items once the plan is carried out, in the order in which they were sent. */
export type ItemRows = Map<Child, (StoredRow | NewRow)[]>;

/** Plans what an input does to the lists of a stored row, or what a further input row adds to them. */
export class ListChanges {
  #tools: ListTools;

  constructor(newRows: NewRows, changes: RowChanges, lookups: LookupFinder) {
    // Lists within an item keep no order of imports of their own.
    const planInner: ListTools['planInner'] = (item, input, work) =>
      this.plan(ownerOf(item), input, { ...work, takes: takesAll });
    this.#tools = { newRows, changes, lookups, planInner };
  }

  /** With `onlyAdds`, no list is replaced: the input has further items for one that an earlier row began. */
  plan(owner: ListOwner, input: Input, work: Work, onlyAdds = false): ItemRows {
    const itemRows: ItemRows = new Map();
    for (const child of owner.mapped.children) {
      const only = hasOneRow(child) && owner.stored?.rowsOf(child)[0];
      if (only)
        this.plan(ownerOf(only), input, work, onlyAdds).forEach((rows, inner) => itemRows.set(inner, rows));
      const items = child.list && itemsIn(input.values, child.list.name);
      if (!child.list || items === undefined) continue;

      const list = new StoredList(child, child.list, owner, input, this.#tools);
      if (child.list.replaces && !onlyAdds) itemRows.set(child, replaceItems(list, items ?? [], work));
      else if (items === null) removeItems(list, work);
      else itemRows.set(child, items.map((values) => mergeItem(list, values, work)).filter(isSet));
    }
    return itemRows;
  }
}

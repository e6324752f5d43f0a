import type { Row } from '../../mapping/row.js';
import type { EarlierLeader } from '../status/results.js';
import type { ItemRows, ListChanges } from './lists/list-changes.js';
import { Edits } from './planned-rows.js';
import type { PlannedProduct } from './planned-rows.js';
import { workOf } from './row-changes.js';
import type { RowChanges } from './row-changes.js';
import type { RowVerdict } from './row-verdict.js';
import { conflicts, laterConflicts } from './version-check.js';

/** Plans a row that only adds items to the product of an earlier one. */
export class FurtherRows {
  constructor(
    private readonly changes: RowChanges,
    private readonly lists: ListChanges,
  ) {}

  /** `leader` is set when that earlier row lies in another chunk. */
  plan(
    row: Row,
    planned: PlannedProduct,
    leader: EarlierLeader | undefined,
    verdict: RowVerdict,
  ): { edits: Edits; itemRows: ItemRows } {
    const { product, isInserted } = planned;
    verdict.stamps = product && planned.stamps;
    const stale =
      product && leader?.before
        ? laterConflicts(row, product, leader.before)
        : conflicts(row, isInserted ? undefined : product);
    verdict.errors.push(...stale);

    const work = workOf(verdict, new Edits());
    const itemRows = this.lists.plan(planned, { values: row.values }, work, true);
    const isTouched = planned.edits.updates.some(({ stored }) => stored === product?.row);
    if (product && !isTouched)
      this.changes.finish(
        { stored: product.row, set: new Map(), reliesOn: [], claims: [] },
        work,
        !work.edits.isEmpty,
      );
    return { edits: work.edits, itemRows };
  }
}

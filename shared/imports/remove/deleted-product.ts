import type { Row } from '../../mapping/row.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Outcomes } from '../plan/outcomes.js';
import { Edits } from '../plan/planned-rows.js';
import type { RowEffect } from '../plan/planned-rows.js';
import type { RowOutcome } from '../stored/receipt.js';
import type { Removals } from './removals.js';

export function outcomeOfStored(
  outcomes: Outcomes,
  row: Row,
  outcome: RowOutcome['outcome'],
  product: StoredProduct,
): RowOutcome {
  return {
    ...outcomes.whole(row, outcome, product.row, product.id),
    photoIds: product.photos.map(({ photoId }) => photoId),
  };
}

export function deletion(
  outcome: RowOutcome,
  product: StoredProduct,
  removals: Removals,
  marks: string[],
): RowEffect {
  const edits = new Edits();
  for (const row of removals.rowsOf(product.row)) edits.deletes.push(row);
  return { outcome, product, edits, marks };
}

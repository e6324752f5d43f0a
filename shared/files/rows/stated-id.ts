import { idFieldName } from '../../mapping/id-match.js';
import type { Model } from '../../mapping/model.js';
import { Fault } from '../../values/faults.js';
import type { Id } from '../../values/value-type.js';
import { cellText } from '../cell-text.js';
import type { Column } from '../columns.js';
import { squash } from '../headers.js';
import type { Cell } from '../source.js';

/** The column of an export that has each product's ID, where no option makes use of it. */
export function idColumnAmong(columns: Column[]): number {
  return columns.findIndex(
    ({ column, field, note }) => !field && !note && squash(column) === squash(idFieldName),
  );
}

export function statedIdIn(cell: Cell, { productKey }: Model): Id | undefined {
  const text = cellText(cell).trim();
  const id = text === '' || /\p{Cc}/u.test(text) ? undefined : productKey.valueType.fit(text);
  return id instanceof Fault ? undefined : (id as Id | undefined);
}

import { idFieldName, parseKey } from '../../mapping/id-match.js';
import type { Model } from '../../mapping/model.js';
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
  return text === '' ? undefined : parseKey(productKey, text);
}

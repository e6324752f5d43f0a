import { isDeepStrictEqual } from 'node:util';
import { foldedValues, itemsIn } from '../../../mapping/field.js';
import type { Field, FieldScope, Values } from '../../../mapping/field.js';
import { priceFields } from '../../../mapping/known-fields.js';
import type { Remark } from '../../../mapping/row.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { fieldValue, gatherValues, toShown, valuesOf } from '../../../products/stored-values.js';
import { isNumeric } from '../../../values/value-type.js';
import type { FieldChange } from '../../status/schemas.js';
import { areSameRows } from './projection.js';

/** A misread decimal mark moves a price by ten at least. The allowance is for binary fractions. */
const largeFactor = 5 - 1e-9;

/** The values of a row, as far as they come from cells or rows that the other one does not share. */
export function differingValues(row: StoredRow, other: StoredRow, values: Values = {}): Values {
  for (const binding of row.mapped.bindings) {
    const { field, lookup, index } = binding;
    const referred = lookup && row.lookups.get(lookup);
    if (referred && referred !== other.lookups.get(lookup)) gatherValues(referred, values);
    if (field && row.cells[index] !== other.cells[index]) values[field.name] ??= fieldValue(row, binding);
  }
  for (const child of row.mapped.children) {
    const { list, isPhotoList } = child;
    const [rows, others] = [row.rowsOf(child), other.rowsOf(child)];
    if (isPhotoList || areSameRows(rows, others)) continue;
    if (list) values[list.name] = rows.map((item) => valuesOf(list, item));
    else if (rows[0] && others[0]) differingValues(rows[0], others[0], values);
    else if (rows[0]) gatherValues(rows[0], values);
  }
  return values;
}

export function fieldChanges(scope: FieldScope, before: Values, after: Values): FieldChange[] {
  const [shownBefore, shownAfter] = [toShown(scope, before), toShown(scope, after)];
  return Object.keys({ ...before, ...after }).flatMap((field) => {
    const none = scope.lists.has(field) ? [] : null;
    const [from, to] = [shownBefore[field] ?? none, shownAfter[field] ?? none];
    return isDeepStrictEqual(from, to) ? [] : { field, from, to };
  });
}

function isPrice({ name, label, type, sqlType }: Field): boolean {
  if (!isNumeric(type.kind)) return false;
  return (
    priceFields.includes(name) ||
    sqlType.endsWith('money') ||
    (/price|cost/i.test(label) && !/id$/i.test(label))
  );
}

/** A price that was missing or 0 has moved by no factor. */
function isLargeMove(from: unknown, to: unknown): boolean {
  if (to === null || to === undefined || !Number(from)) return false;
  const ratio = Math.abs(Number(to) / Number(from));
  return ratio >= largeFactor || 1 / ratio >= largeFactor;
}

export function largeChanges({ fields, lists }: FieldScope, before: Values, after: Values): Remark[] {
  return Object.keys(before).flatMap((name): Remark[] => {
    const [field, list] = [fields.get(name), lists.get(name)];
    if (list) {
      const later = new Map(itemsIn(after, name)?.map((item) => [foldedValues(list.identity, item), item]));
      const earlier = itemsIn(before, name) ?? [];
      return earlier.flatMap((item) =>
        largeChanges(list, item, later.get(foldedValues(list.identity, item)) ?? {}),
      );
    }
    const [from, to] = [before[name], after[name]];
    if (!field || !isLargeMove(from, to) || !isPrice(field)) return [];
    const message = `${field.label} moves from ${from as string} to ${to as string}.`;
    return [{ field: field.label, code: 'large_change', message }];
  });
}

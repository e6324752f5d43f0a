import { foldedValues, itemsIn } from '../../../mapping/field.js';
import type { Field, FieldScope, ListField, Values } from '../../../mapping/field.js';
import { priceFields } from '../../../mapping/known-fields.js';
import type { Remark } from '../../../mapping/row.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { fieldValue, gatherValues, shownItems, valuesOf } from '../../../products/stored-values.js';
import { isNumeric } from '../../../values/value-type.js';
import { isSameJson } from '../../status/describe-change.js';
import type { FieldChange } from '../../status/schemas.js';
import { areSameRows } from './projection.js';

/** A misread decimal mark moves a price by ten at least. The allowance is for binary fractions. */
const largeFactor = 5 - 1e-9;

/** Each further row of a product shows the whole list before and after, so most items are shown many times. */
const knownItems = new WeakMap<StoredRow, Values>();

function itemValues(list: ListField, item: StoredRow): Values {
  const values = knownItems.get(item) ?? valuesOf(list, item);
  knownItems.set(item, values);
  return values;
}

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
    if (list) values[list.name] = rows.map((item) => itemValues(list, item));
    else if (rows[0] && others[0]) differingValues(rows[0], others[0], values);
    else if (rows[0]) gatherValues(rows[0], values);
  }
  return values;
}

export function fieldChanges(scope: FieldScope, before: Values, after: Values): FieldChange[] {
  const changes: FieldChange[] = [];
  function compare(field: string): void {
    const list = scope.lists.get(field);
    const from = list ? shownItems(list, itemsIn(before, field) ?? []) : (before[field] ?? null);
    const to = list ? shownItems(list, itemsIn(after, field) ?? []) : (after[field] ?? null);
    if (!isSameJson(from, to)) changes.push({ field, from, to });
  }
  for (const field in before) compare(field);
  for (const field in after) if (!Object.hasOwn(before, field)) compare(field);
  return changes;
}

function isPrice({ name, label, type, sqlType }: Field): boolean {
  if (!isNumeric(type.kind)) return false;
  return (
    priceFields.includes(name) ||
    sqlType.endsWith('money') ||
    (/price|cost/i.test(label) && !/id$/i.test(label))
  );
}

function hasPrice({ fields, lists }: FieldScope): boolean {
  for (const field of fields.values()) if (isPrice(field)) return true;
  return [...lists.values()].some(hasPrice);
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
    if (list && hasPrice(list)) {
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

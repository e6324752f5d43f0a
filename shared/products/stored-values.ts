import { joinPath, wordFor } from '../mapping/field.js';
import type { FieldScope, ListField, Values } from '../mapping/field.js';
import type { Binding } from '../mapping/model.js';
import type { Value } from '../values/value-type.js';
import type { StoredRow } from './stored-rows.js';

/** A stored row as the input that would give it: every field of its scope, and its lists. */
export function valuesOf(scope: FieldScope, row: StoredRow): Values {
  const values: Values = {};
  for (const { name, isInputOnly } of scope.fields.values()) if (!isInputOnly) values[name] = null;
  for (const { name } of scope.lists.values()) values[name] = [];
  gatherValues(row, values);
  return values;
}

export function gatherValues(row: StoredRow, values: Values): Values {
  for (const binding of row.mapped.bindings) {
    const { field, lookup } = binding;
    const referred = lookup && row.lookups.get(lookup);
    if (referred) gatherValues(referred, values);
    if (field) values[field.name] ??= field.isPath ? pathOf(row, binding) : fieldValue(row, binding);
  }
  for (const child of row.mapped.children) {
    const { list, isPhotoList } = child;
    const rows = row.rowsOf(child);
    if (list) values[list.name] = rows.map((item) => valuesOf(list, item));
    else if (rows[0] && !isPhotoList) gatherValues(rows[0], values);
  }
  return values;
}

export function fieldValue({ cells }: StoredRow, { column, index, field }: Binding): Value {
  const text = cells[index] ?? null;
  if (text === null) return null;
  const value = column.valueType.fromStored(text);
  return field?.choices ? (wordFor(field, value) ?? String(value)) : value;
}

function pathOf(row: StoredRow, name: Binding): string {
  const levels = new Set<StoredRow>();
  for (let level: StoredRow | undefined = row; level && !levels.has(level); level = level.parent)
    levels.add(level);
  return joinPath([...levels].reverse().map((level) => String(fieldValue(level, name) ?? '').trim()));
}

/** As callers see them: the items of a list of plain values stand for themselves. */
export function toShown(scope: FieldScope, values: Values): Record<string, unknown> {
  const shown: Record<string, unknown> = { ...values };
  for (const list of scope.lists.values()) {
    const items = values[list.name];
    if (Array.isArray(items)) shown[list.name] = shownItems(list, items);
  }
  return shown;
}

export function shownItems(list: ListField, items: Values[]): unknown[] {
  const { scalar, lists } = list;
  if (scalar) return items.map((item) => item[scalar.name]);
  return lists.size > 0 ? items.map((item) => toShown(list, item)) : items;
}

import type { Value } from '../../values/value-type.js';
import { CatalogError } from '../catalog-error.js';
import type { Delete, Keep, Target, Targets, Update } from '../changes.js';
import { slotBytes, slotExpressions, slotValues, slotsOf, toJson } from './cells.js';
import type { Keys } from './cells.js';
import {
  allOf,
  columnOf,
  fixedConditions,
  fixedValues,
  isDamaged,
  storedText,
  tableName,
} from './columns.js';
import type { Database } from './database.js';

/** A guard that a row does not need is `0` in its JSON, where every other is text or null. */
function targetConditions({ where, by, guards }: Targets, row = 'j.value'): string {
  const found = by.map((column, index) => `${columnOf(column)} = ${row}->>${index}`);
  const guarded = guards.map((column, index) => {
    const was = `${row}->>${by.length + index}`;
    return `(${was} IS 0 OR ${storedText(column)} IS ${was} COLLATE BINARY)`;
  });
  return allOf([...found, ...guarded, ...fixedConditions(where)]);
}

function targetCells({ key, was }: Target, keys: Keys): Value[] {
  const guards = was.map((text) => (text === undefined || isDamaged(text) ? 0 : text));
  return [...key.map((cell) => toJson(cell, keys)), ...guards];
}

function expectRows(count: number, expected: number): void {
  if (count !== expected) throw new CatalogError('transient', 'A row changed after it was read.');
}

export function updateRows(db: Database, update: Update, keys: Keys): void {
  // Statements are cheap here, so each sets just the columns that its rows change.
  const groups = new Map<string, Update['rows']>();
  for (const row of update.rows) {
    const shape = row.now.map((cell) => Number(cell !== undefined)).join('');
    const group = groups.get(shape) ?? [];
    groups.set(shape, group);
    group.push(row);
  }
  for (const rows of groups.values()) updateAlike(db, { ...update, rows }, keys);
}

function updateAlike(db: Database, update: Update, keys: Keys): void {
  const { table, where, by, guards, set, rows } = update;
  const slots = slotsOf(
    set,
    rows.map(({ now }) => now),
  ).filter(({ index }) => rows[0]?.now[index] !== undefined);
  const parametersFor = (some: Update['rows']): (string | Buffer | null)[] => [
    fixedValues(where),
    JSON.stringify(some.map((row) => [...targetCells(row, keys), ...slotValues(slots, row.now, keys)])),
    ...slotBytes(slots, some[0]?.now ?? []),
  ];
  if (slots.length === 0) {
    const query = `SELECT 1 FROM json_each(?2) AS j CROSS JOIN ${tableName(table)} AS t WHERE ${targetConditions(update)}`;
    return expectRows(db.all(query, ...parametersFor(rows)).length, rows.length);
  }

  const expressions = slotExpressions(slots, by.length + guards.length);
  const text = `UPDATE ${tableName(table)} AS t SET ${slots.map(({ name }, at) => `${name} = ${expressions[at]}`).join(', ')}
    FROM json_each(?2) AS j WHERE ${targetConditions(update)}`;
  const batches = slots.some(({ isBytes }) => isBytes) ? rows.map((row) => [row]) : [rows];
  for (const batch of batches) expectRows(db.run(text, ...parametersFor(batch)).changes, batch.length);
}

/** DELETE takes no join, so it goes row by row. */
export function deleteRows(db: Database, removal: Delete, keys: Keys): void {
  const { table, where, rows, mayFindAny } = removal;
  const text = `DELETE FROM ${tableName(table)} AS t WHERE ${targetConditions(removal, '?2')}`;
  for (const row of rows) {
    const { changes } = db.run(text, fixedValues(where), JSON.stringify(targetCells(row, keys)));
    if (!mayFindAny) expectRows(changes, 1);
  }
}

export function keepValues(db: Database, keep: Keep, keys: Keys): void {
  const { table, where, column, uploadId, chunk, rows, sizedBy } = keep;
  const order = sizedBy.map((each) => `length(${columnOf(each)})`).join(', ');
  const text = `INSERT INTO ingest_KeptValue (UploadId, Chunk, Number, Content)
    SELECT ?3, ?4, ?5 - 1 + row_number() OVER (${order && `ORDER BY ${order}`}), ${columnOf(column)}
    FROM ${tableName(table)} AS t WHERE ${targetConditions(keep, '?2')}`;
  for (const row of rows) {
    const target = JSON.stringify(targetCells(row, keys));
    expectRows(db.run(text, fixedValues(where), target, uploadId, chunk, row.first).changes, row.count);
  }
}

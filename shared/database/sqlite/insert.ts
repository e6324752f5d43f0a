import { CatalogError } from '../catalog-error.js';
import type { Insert } from '../changes.js';
import { slotBytes, slotExpressions, slotValues, slotsOf } from './cells.js';
import type { Keys, Slot } from './cells.js';
import { columnOf, quoteName, tableName } from './columns.js';
import type { Database } from './database.js';

/** The transaction has the only write lock, so counting on from the highest value is safe, also for a sequence. */
function withDraws(db: Database, insert: Insert, keys: Keys): Insert {
  const { table, draws, tickets, key } = insert;
  const drawn = draws.map(({ column }) => {
    const [top] = db.all<{ value: string }>(
      `SELECT CAST(CAST(coalesce(max(${columnOf(column)}), 0) AS INTEGER) AS TEXT) AS value FROM ${tableName(table)} AS t`,
    );
    const numbers = tickets.map((_ticket, at) => String(BigInt(top?.value ?? 0) + BigInt(at + 1)));
    if (column === key) tickets.forEach((ticket, at) => keys.set(ticket, numbers[at] ?? ''));
    return numbers;
  });
  return {
    ...insert,
    columns: [...insert.columns, ...draws.map(({ column }) => column)],
    rows: insert.rows.map((cells, at) => [...cells, ...drawn.map((numbers) => numbers[at] ?? null)]),
    key: draws.some(({ column }) => column === key) ? undefined : key,
  };
}

function expectInserted({ table }: Insert, count: number, expected: number): void {
  if (count !== expected) throw new CatalogError('refused', `A new row was kept out of ${table.name}.`);
}

function returning({ key }: Insert): string {
  return key ? `RETURNING CAST(${quoteName(key.name)} AS TEXT) AS id` : '';
}

export function insertRows(db: Database, given: Insert, keys: Keys): void {
  const insert = given.draws.length > 0 ? withDraws(db, given, keys) : given;
  const slots = slotsOf(insert.columns, insert.rows);
  // Packing bytes would only copy them again, and a key that is no rowid cannot be ranked.
  const isOneByOne =
    slots.length === 0 || slots.some(({ isBytes }) => isBytes) || (insert.key && !insert.key.identity);
  (isOneByOne ? insertEach : insertTogether)(db, insert, slots, keys);
}

function insertTogether(db: Database, insert: Insert, slots: Slot[], keys: Keys): void {
  const { table, rows, tickets, key } = insert;
  // As JSONB a row is parsed once, and not once for each column.
  const text = `WITH j (value) AS MATERIALIZED (SELECT jsonb(value) FROM json_each(?))
    INSERT INTO ${tableName(table)} (${slots.map(({ name }) => name).join(', ')})
    SELECT ${slotExpressions(slots, 0).join(', ')} FROM j ${returning(insert)}`;
  const json = JSON.stringify(rows.map((cells) => slotValues(slots, cells, keys)));
  if (!key) return expectInserted(insert, db.run(text, json).changes, rows.length);

  const made = Array.from(db.arrays(text, json), ([id]) => BigInt(id as string));
  expectInserted(insert, made.length, rows.length);
  // A rowid is above all before it. The order of RETURNING means nothing.
  made.sort((a, b) => (a < b ? -1 : 1)).forEach((id, at) => keys.set(tickets[at] ?? 0, String(id)));
}

function insertEach(db: Database, insert: Insert, slots: Slot[], keys: Keys): void {
  const { table, rows, tickets, key } = insert;
  const values = `(${slots.map(({ name }) => name).join(', ')}) VALUES (${slotExpressions(slots, 0, '?2').join(', ')})`;
  const text = `INSERT INTO ${tableName(table)} ${slots.length > 0 ? values : 'DEFAULT VALUES'}`;
  for (const [at, cells] of rows.entries()) {
    const parameters =
      slots.length > 0
        ? [null, JSON.stringify(slotValues(slots, cells, keys)), ...slotBytes(slots, cells)]
        : [];
    const made =
      key && !key.identity
        ? db.all<{ id: string }>(`${text} ${returning(insert)}`, ...parameters).map(({ id }) => id)
        : runForRowid(db, text, parameters);
    expectInserted(insert, made.length, 1);
    if (key) keys.set(tickets[at] ?? 0, made[0] ?? '');
  }
}

/** Several times as fast as RETURNING. Unlike @@IDENTITY, SQLite restores the last rowid when a trigger ends. */
function runForRowid(db: Database, text: string, parameters: (string | Buffer | null)[]): string[] {
  const { changes, lastInsertRowid } = db.run(text, ...parameters);
  if (changes === 0) return [];
  // The driver gives it as a number.
  if (Number.isSafeInteger(lastInsertRowid)) return [String(lastInsertRowid)];
  return db.all<{ id: string }>('SELECT CAST(last_insert_rowid() AS TEXT) AS id').map(({ id }) => id);
}

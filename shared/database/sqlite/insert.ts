import { CatalogError } from '../catalog-error.js';
import type { Cell, Insert } from '../changes.js';
import { slotBytes, slotExpressions, slotValues, slotsOf } from './cells.js';
import type { Keys } from './cells.js';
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

export function insertRows(db: Database, given: Insert, keys: Keys): void {
  const { table, columns, rows, tickets, key } = given.draws.length > 0 ? withDraws(db, given, keys) : given;
  const slots = slotsOf(columns);
  // As JSONB a row is parsed once, and not once for each column.
  const values = `(${slots.map(({ name }) => name).join(', ')})
    SELECT ${slotExpressions(slots, 0).join(', ')} FROM j`;
  const text = `WITH j (value) AS MATERIALIZED (SELECT jsonb(value) FROM json_each(?2))
    INSERT INTO ${tableName(table)} ${slots.length > 0 ? values : 'DEFAULT VALUES'}
    ${key ? `RETURNING CAST(${quoteName(key.name)} AS TEXT)` : ''}`;

  function run(some: Cell[][], firstAt: number): void {
    const parameters = [
      null,
      JSON.stringify(some.map((cells) => slotValues(slots, cells, keys))),
      ...slotBytes(slots, some[0] ?? []),
    ];
    const made = key ? Array.from(db.arrays(text, ...parameters), ([id]) => String(id)) : [];
    const count = key ? made.length : db.run(text, ...parameters).changes;
    if (count !== some.length) throw new CatalogError('refused', `A new row was kept out of ${table.name}.`);
    // A rowid is above all before it. The order of RETURNING means nothing.
    made.sort((a, b) => (BigInt(a) < BigInt(b) ? -1 : 1));
    made.forEach((id, at) => keys.set(tickets[firstAt + at] ?? 0, id));
  }

  // Packing bytes would only copy them again, and a key that is no rowid cannot be ranked.
  const isOneByOne = slots.length === 0 || slots.some(({ isBytes }) => isBytes) || (key && !key.identity);
  if (isOneByOne) rows.forEach((cells, at) => run([cells], at));
  else run(rows, 0);
}

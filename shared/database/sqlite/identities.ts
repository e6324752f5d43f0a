import { CatalogError } from '../catalog-error.js';
import { toBigInt } from '../schema.js';
import type { Identity, IdentityColumn } from '../schema.js';
import { columnOf, tableName } from './columns.js';
import type { Database } from './database.js';

/** Without AUTOINCREMENT a table has no counter: its next rowid is always the highest plus one. */
function hasCounter(db: Database, { table }: IdentityColumn): boolean {
  const query =
    "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? AND sql LIKE '%AUTOINCREMENT%'";
  return db.all(query, table.name).length > 0;
}

export function readIdentities(db: Database, columns: IdentityColumn[]): Identity[] {
  return columns
    .filter((each) => hasCounter(db, each))
    .flatMap(({ table, column }) => {
      const edge = (which: string): string =>
        `(SELECT CAST(${which}(${columnOf(column)}) AS TEXT) FROM ${tableName(table)} AS t)`;
      const rows = db.all<Record<'last' | 'lowest' | 'highest', string | null>>(
        `SELECT (SELECT CAST(seq AS TEXT) FROM sqlite_sequence WHERE name = ?) AS last,
         ${edge('min')} AS lowest, ${edge('max')} AS highest`,
        table.name,
      );
      return rows.map(({ last, lowest, highest }): Identity => ({
        table,
        column,
        seed: 1n,
        increment: 1n,
        last: toBigInt(last),
        lowest: toBigInt(lowest),
        highest: toBigInt(highest),
        range: [1n, column.valueType.range?.[1] ?? 0n],
      }));
    });
}

export function setNextIdentity(db: Database, { table, column }: Identity, next: bigint): void {
  db.transaction(() => {
    const query = `SELECT 1 FROM ${tableName(table)} AS t WHERE ${columnOf(column)} >= ? LIMIT 1`;
    if (db.all(query, String(next)).length > 0)
      throw new CatalogError('unexpected', 'A row was inserted meanwhile, and the value would now collide.');
    db.run('DELETE FROM sqlite_sequence WHERE name = ?', table.name);
    db.run(
      'INSERT INTO sqlite_sequence (name, seq) VALUES (?, CAST(? AS INTEGER))',
      table.name,
      String(next - 1n),
    );
  });
}

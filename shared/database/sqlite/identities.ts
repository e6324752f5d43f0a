import { CatalogError } from '../catalog-error.js';
import type { Identity } from '../catalog.js';
import { identityColumns, identityTables } from '../tables.js';
import type { Database } from './database.js';

export function readIdentities(db: Database): Identity[] {
  return identityTables.flatMap((table) => {
    const column = identityColumns[table];
    const rows = db.all<Pick<Identity, 'last' | 'lowest' | 'highest'>>(
      `SELECT (SELECT seq FROM sqlite_sequence WHERE name = '${table}') AS last,
         (SELECT min(${column}) FROM ${table}) AS lowest, (SELECT max(${column}) FROM ${table}) AS highest`,
    );
    // SQLite could count further, but the API promises IDs of SQL Server's sizes.
    const range: Identity['range'] = [1, table === 'Location' ? 32_767 : 2_147_483_647];
    return rows.map((row) => ({ table, seed: 1, increment: 1, range, ...row }));
  });
}

export function setNextIdentity(db: Database, { table }: Identity, next: number): void {
  db.transaction(() => {
    if (db.all(`SELECT 1 FROM ${table} WHERE ${identityColumns[table]} >= ? LIMIT 1`, next).length > 0) {
      throw new CatalogError('unexpected', 'A row was inserted meanwhile, and the value would now collide.');
    }
    db.run('DELETE FROM sqlite_sequence WHERE name = ?', table);
    db.run('INSERT INTO sqlite_sequence (name, seq) VALUES (?, CAST(? AS INTEGER))', table, next - 1);
  });
}

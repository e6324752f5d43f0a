import { neededFor, serviceTablesOf, titleOf } from '../migration.js';
import type { Migration, Tenancy } from '../migration.js';
import type { Database } from './database.js';
import { productionTables } from './migrations/001-production-tables.js';
import { serviceTables } from './migrations/002-service-tables.js';
import { mappedTables } from './migrations/003-mapped-tables.js';
import { undoTables } from './migrations/004-undo-tables.js';

export const migrations: Migration[] = [productionTables, serviceTables, mappedTables, undoTables];

/** A file that we make counts its migrations in `user_version`. In a user's own file, that number is the user's. */
export function pendingMigrations(db: Database, tenancy: Tenancy): Migration[] {
  const needed = neededFor(tenancy, migrations);
  if (tenancy === 'mapped') return needed.filter((migration) => !hasLeftTables(db, migration));
  const applied = db.all<{ user_version: number }>('PRAGMA user_version')[0]?.user_version ?? 0;
  return needed.filter(({ number }) => number > applied);
}

function hasLeftTables(db: Database, migration: Migration): boolean {
  const names = serviceTablesOf([migration]).map((name) => `ingest_${name}`);
  const query = 'SELECT 1 FROM sqlite_schema WHERE name IN (SELECT value FROM json_each(?))';
  return db.all(query, JSON.stringify(names)).length > 0;
}

export function migrate(db: Database, tenancy: Tenancy): string[] {
  // This stays set in the file, so it is not done by commands that only look.
  db.exec('PRAGMA journal_mode = WAL');
  let pending = pendingMigrations(db, tenancy);
  if (pending.length === 0) return [];
  db.transaction(() => {
    // Another process may have migrated while this one waited for the lock.
    pending = pendingMigrations(db, tenancy);
    for (const migration of pending) {
      // The file may have been used with a mapping before.
      const sql = hasLeftTables(db, migration) ? '' : migration.sql;
      db.exec(statementsOf({ ...migration, sql }, tenancy));
    }
  });
  return pending.map(titleOf);
}

function statementsOf({ number, sql }: Migration, tenancy: Tenancy): string {
  return tenancy === 'mapped' ? sql.trim() : `${sql.trim()}\nPRAGMA user_version = ${number};`;
}

export function migrationScript(tenancy: Tenancy = 'built-in'): string {
  return neededFor(tenancy, migrations)
    .map((migration) => `-- ${titleOf(migration)}\n${statementsOf(migration, tenancy)}\n`)
    .join('\n');
}

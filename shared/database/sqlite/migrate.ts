import { titleOf } from '../migration.js';
import type { Migration } from '../migration.js';
import type { Database } from './database.js';
import { productionTables } from './migrations/001-production-tables.js';
import { serviceTables } from './migrations/002-service-tables.js';

export const migrations: Migration[] = [productionTables, serviceTables];

export function pendingMigrations(db: Database): Migration[] {
  const applied = db.all<{ user_version: number }>('PRAGMA user_version')[0]?.user_version ?? 0;
  return migrations.filter(({ number }) => number > applied);
}

export function migrate(db: Database): string[] {
  let pending = pendingMigrations(db);
  if (pending.length === 0) return [];
  db.transaction(() => {
    // Another process may have migrated while this one waited for the lock.
    pending = pendingMigrations(db);
    for (const migration of pending) db.exec(statementsOf(migration));
  });
  return pending.map(titleOf);
}

function statementsOf({ number, sql }: Migration): string {
  return `${sql.trim()}\nPRAGMA user_version = ${number};`;
}

export function migrationScript(): string {
  return migrations.map((migration) => `-- ${titleOf(migration)}\n${statementsOf(migration)}\n`).join('\n');
}

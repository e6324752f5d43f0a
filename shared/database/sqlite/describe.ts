import { neededFor, serviceTablesOf, titleOf } from '../migration.js';
import type { Tenancy } from '../migration.js';
import type { LiveSchema } from '../schema.js';
import type { Database } from './database.js';
import { migrations, pendingMigrations } from './migrate.js';
import { readTables } from './read-tables.js';

export function describe(db: Database, tenancy: Tenancy): LiveSchema {
  const tables = readTables(db);
  return {
    engine: 'sqlite',
    tables,
    // SQLite has neither INSTEAD OF triggers on tables nor @@IDENTITY.
    triggers: [],
    pendingMigrations: pendingMigrations(db, tenancy).map(titleOf),
    missingServiceTables: serviceTablesOf(neededFor(tenancy, migrations)).filter(
      (own) => !tables.some(({ name }) => name === `ingest_${own}`),
    ),
  };
}

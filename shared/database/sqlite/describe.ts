import { neededFor, serviceTablesOf, titleOf } from '../migration.js';
import type { Tenancy } from '../migration.js';
import type { LiveSchema, LiveTrigger } from '../schema.js';
import type { Database } from './database.js';
import { migrations, pendingMigrations } from './migrate.js';
import { readTables } from './read-tables.js';

/** SQLite has neither INSTEAD OF triggers on tables nor @@IDENTITY, so what they say does not matter. */
function readTriggers(db: Database): LiveTrigger[] {
  const query = `SELECT name, tbl_name AS "table" FROM sqlite_schema WHERE type = 'trigger' AND name NOT GLOB 'ingest_*'`;
  return db
    .records<{ name: string; table: string }>(['name', 'table'], query)
    .map(({ name, table }) => ({ name, table: { name: table }, isInsteadOf: false, definition: '' }));
}

export function describe(db: Database, tenancy: Tenancy): LiveSchema {
  const tables = readTables(db);
  return {
    engine: 'sqlite',
    tables,
    triggers: readTriggers(db),
    pendingMigrations: pendingMigrations(db, tenancy).map(titleOf),
    missingServiceTables: serviceTablesOf(neededFor(tenancy, migrations)).filter(
      (own) => !tables.some(({ name }) => name === `ingest_${own}`),
    ),
  };
}

import { UnnamedDatabase } from '../catalog-error.js';
import { neededFor, titleOf } from '../migration.js';
import type { Migration, Tenancy } from '../migration.js';
import type { Run } from './connection.js';
import { setupError } from './errors.js';
import { productionTables } from './migrations/001-production-tables.js';
import { serviceTables } from './migrations/002-service-tables.js';
import { mappedTables } from './migrations/003-mapped-tables.js';
import { undoTables } from './migrations/004-undo-tables.js';
import { inTransaction } from './statements.js';
import { findUnnamedSystemDatabase } from './system-database.js';

export const migrations: Migration[] = [productionTables, serviceTables, mappedTables, undoTables];

/** Only reads, so that an app with no DDL rights starts on a database that is up to date. */
export async function pendingMigrations(run: Run, tenancy: Tenancy): Promise<Migration[]> {
  const [applied = []] = await run<{ number: number }[][]>({
    text: `IF OBJECT_ID('ingest.Migration') IS NOT NULL SELECT Number AS "number" FROM ingest.Migration;`,
  });
  return neededFor(tenancy, migrations).filter(({ number }) => !applied.some((row) => row.number === number));
}

/** `database` is the one that the connection string names. */
export async function migrate(run: Run, database: string | undefined, tenancy: Tenancy): Promise<string[]> {
  const pending = await pendingMigrations(run, tenancy);
  // Tables that an earlier release made in a system database must go on working.
  const isFirstUse = pending.length === neededFor(tenancy, migrations).length;
  const systemDatabase = isFirstUse && (await findUnnamedSystemDatabase(run, database));
  if (systemDatabase) throw new UnnamedDatabase(systemDatabase);
  for (const migration of pending) await run({ text: migrationBatch(migration) });
  return pending.map(titleOf);
}

/** Safe to run twice, and at the same moment from two instances: the lock lets one in at a time. */
function migrationBatch({ number, name, sql }: Migration): string {
  return inTransaction(`DECLARE @lock int;
EXEC @lock = sp_getapplock @Resource = 'catalog-ingest migrations', @LockMode = 'Exclusive', @LockTimeout = 50000;
IF @lock < 0 THROW ${setupError}, 'Another instance is still migrating.', 1;

IF SCHEMA_ID('ingest') IS NULL EXEC('CREATE SCHEMA ingest');
IF OBJECT_ID('ingest.Migration') IS NULL
  CREATE TABLE ingest.Migration (
    Number int NOT NULL PRIMARY KEY,
    Name varchar(100) NOT NULL,
    AppliedAt datetime NOT NULL DEFAULT GETUTCDATE()
  );

IF NOT EXISTS (SELECT 1 FROM ingest.Migration WHERE Number = ${number})
BEGIN
${sql.trim()}

INSERT INTO ingest.Migration (Number, Name) VALUES (${number}, '${name}');
END;`);
}

/** All migrations as a script for sqlcmd or Management Studio. */
export function migrationScript(tenancy: Tenancy = 'built-in'): string {
  const batches = neededFor(tenancy, migrations).map(
    (migration) => `-- ${titleOf(migration)}\n${migrationBatch(migration)}`,
  );
  return ['SET QUOTED_IDENTIFIER ON;', ...batches].map((batch) => `${batch}\nGO\n`).join('\n');
}

import { isSameName } from '../../mapping/live-table.js';
import type { LiveTables, TableName } from '../../mapping/live-table.js';
import { neededFor, serviceTablesOf, titleOf } from '../migration.js';
import type { Tenancy } from '../migration.js';
import type { LiveSchema, LiveTrigger } from '../schema.js';
import type { Run } from './connection.js';
import { migrations, pendingMigrations } from './migrate.js';
import { readTables } from './read-tables.js';
import { findUnnamedSystemDatabase } from './system-database.js';

type TriggerRecord = Omit<LiveTrigger, 'table'> & { schema: string; table: string };

export async function readTablesAndSequences(run: Run): Promise<LiveTables> {
  const tables = await readTables(run);
  const [sequences] = await run<[TableName[]]>({
    text: `SELECT s.name AS "schema", o.name AS "name" FROM sys.objects AS o
      JOIN sys.schemas AS s ON s.schema_id = o.schema_id WHERE o.type = 'SO';`,
  });
  return { engine: 'sqlserver', tables, sequences: [...sequences] };
}

export async function describe(
  run: Run,
  namedDatabase: string | undefined,
  tenancy: Tenancy,
): Promise<LiveSchema> {
  const live = await readTablesAndSequences(run);
  const [triggers, [database]] = await run<[TriggerRecord[], { level: number | null }[]]>({
    // Babelfish always reports compatibility level 120, and has OPENJSON all the same.
    text: `SELECT s.name AS "schema", t.name AS "table", g.name AS "name", g.is_instead_of_trigger AS "isInsteadOf",
        OBJECT_DEFINITION(g.object_id) AS "definition"
      FROM sys.tables AS t
      JOIN sys.schemas AS s ON s.schema_id = t.schema_id
      JOIN sys.triggers AS g ON g.parent_id = t.object_id AND g.is_disabled = 0;

      SELECT compatibility_level AS "level" FROM sys.databases WHERE name = DB_NAME() AND @@VERSION NOT LIKE 'Babelfish%';`,
  });
  const ownTables = live.tables.filter(({ schema }) => isSameName(schema, 'ingest'));
  return {
    ...live,
    triggers: triggers.map(({ schema, table, ...trigger }) => ({
      ...trigger,
      table: { schema, name: table },
    })),
    compatibilityLevel: database?.level ?? undefined,
    unnamedSystemDatabase: await findUnnamedSystemDatabase(run, namedDatabase),
    pendingMigrations: (await pendingMigrations(run, tenancy)).map(titleOf),
    missingServiceTables: serviceTablesOf(neededFor(tenancy, migrations)).filter(
      (own) => !ownTables.some(({ name }) => isSameName(name, own)),
    ),
  };
}

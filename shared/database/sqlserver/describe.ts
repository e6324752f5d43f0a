import { serviceTables } from '../live-schema.js';
import type { LiveColumn, LiveSchema, LiveTrigger } from '../live-schema.js';
import { titleOf } from '../migration.js';
import type { Run } from './connection.js';
import { pendingMigrations } from './migrate.js';
import { findUnnamedSystemDatabase } from './system-database.js';

interface ColumnRecord extends Omit<LiveColumn, 'isFilled'> {
  bytes: number;
  precision: number;
  scale: number;
  isFilled: number;
}

interface KeyRecord {
  table: string;
  index: number;
  column: string;
}

const productionTables = "JOIN sys.schemas AS s ON s.schema_id = t.schema_id AND s.name = 'Production'";

export async function describe(run: Run, namedDatabase: string | undefined): Promise<LiveSchema> {
  type Sets = [ColumnRecord[], KeyRecord[], LiveTrigger[], { level: number | null }[], { name: string }[]];
  const [columns, keys, triggers, [database], ownTables] = await run<Sets>({
    // TYPE_NAME of the system type sees through alias types such as AdventureWorks' Name and Flag.
    // Babelfish always reports compatibility level 120, and has OPENJSON all the same.
    text: `SELECT t.name AS "table", c.name AS "name", TYPE_NAME(c.system_type_id) AS "type",
        c.max_length AS "bytes", c.precision AS "precision", c.scale AS "scale", c.is_nullable AS "isNullable",
        c.is_identity AS "isIdentity", c.collation_name AS "collation",
        CASE WHEN c.default_object_id <> 0 OR c.is_identity = 1 OR c.is_computed = 1 OR c.generated_always_type <> 0
          OR TYPE_NAME(c.system_type_id) = 'timestamp' THEN 1 ELSE 0 END AS "isFilled"
      FROM sys.tables AS t ${productionTables}
      JOIN sys.columns AS c ON c.object_id = t.object_id;

      SELECT t.name AS "table", i.index_id AS "index", c.name AS "column"
      FROM sys.tables AS t ${productionTables}
      JOIN sys.indexes AS i ON i.object_id = t.object_id AND i.is_unique = 1 AND i.is_disabled = 0
        AND i.has_filter = 0 AND i.ignore_dup_key = 0
      JOIN sys.index_columns AS k ON k.object_id = i.object_id AND k.index_id = i.index_id AND k.key_ordinal > 0
      JOIN sys.columns AS c ON c.object_id = k.object_id AND c.column_id = k.column_id;

      SELECT t.name AS "table", g.name AS "name", g.is_instead_of_trigger AS "isInsteadOf",
        OBJECT_DEFINITION(g.object_id) AS "definition"
      FROM sys.tables AS t ${productionTables}
      JOIN sys.triggers AS g ON g.parent_id = t.object_id AND g.is_disabled = 0;

      SELECT compatibility_level AS "level" FROM sys.databases WHERE name = DB_NAME() AND @@VERSION NOT LIKE 'Babelfish%';

      SELECT t.name AS "name" FROM sys.tables AS t
      JOIN sys.schemas AS s ON s.schema_id = t.schema_id AND s.name = 'ingest';`,
  });

  const indexes = new Map<string, { table: string; columns: string[] }>();
  for (const { table, index, column } of keys) {
    const known = indexes.get(`${table} ${index}`) ?? { table, columns: [] };
    indexes.set(`${table} ${index}`, { table, columns: [...known.columns, column] });
  }
  const present = ownTables.map(({ name }) => name.toLowerCase());
  return {
    columns: columns.map((column) => ({
      ...column,
      type: declaredType(column),
      isFilled: column.isFilled === 1,
    })),
    uniqueIndexes: [...indexes.values()],
    triggers,
    compatibilityLevel: database?.level ?? undefined,
    unnamedSystemDatabase: await findUnnamedSystemDatabase(run, namedDatabase),
    pendingMigrations: (await pendingMigrations(run)).map(titleOf),
    missingServiceTables: serviceTables.filter((table) => !present.includes(table.toLowerCase())),
  };
}

function declaredType({ type, bytes, precision, scale }: ColumnRecord): string {
  if (type === 'decimal' || type === 'numeric') return `decimal(${precision},${scale})`;
  if (!/char|binary/.test(type)) return type;
  if (bytes === -1) return `${type}(max)`;
  return `${type}(${type.startsWith('n') ? bytes / 2 : bytes})`;
}

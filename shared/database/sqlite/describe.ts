import { serviceTables } from '../live-schema.js';
import type { LiveSchema } from '../live-schema.js';
import { titleOf } from '../migration.js';
import type { Database } from './database.js';
import { pendingMigrations } from './migrate.js';

interface ColumnRecord {
  tableName: string;
  name: string;
  type: string;
  isRequired: number;
  hasDefault: number;
  isIdentity: number;
}

export function describe(db: Database): LiveSchema {
  const columns = db.all<ColumnRecord>(
    `SELECT t.name AS tableName, c.name, c.type, c."notnull" AS isRequired, c.dflt_value IS NOT NULL AS hasDefault,
       c.pk AND t.sql LIKE '%AUTOINCREMENT%' AS isIdentity
     FROM sqlite_schema AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'`,
  );
  const indexes = db.all<{ tableName: string; columns: string; sql: string | null }>(
    `SELECT t.name AS tableName, (SELECT json_group_array(name) FROM pragma_index_info(i.name)) AS columns,
       (SELECT sql FROM sqlite_schema WHERE name = i.name) AS sql
     FROM sqlite_schema AS t, pragma_index_list(t.name) AS i WHERE t.type = 'table' AND i."unique" AND NOT i.partial`,
  );
  const uniqueIndexes = indexes.map(({ tableName, columns, sql }) => {
    const folded = /lower\((\w+)\)/.exec(sql ?? '')?.[1];
    return {
      table: tableName,
      columns: folded ? [folded] : (JSON.parse(columns) as (string | null)[]).map(String),
    };
  });
  const identities = columns.filter((column) => column.isIdentity);

  return {
    columns: columns.map(({ tableName, name, type, isRequired, hasDefault, isIdentity }) => ({
      table: tableName,
      name,
      type,
      isNullable: !isRequired,
      isFilled: Boolean(hasDefault || isIdentity),
      isIdentity: Boolean(isIdentity),
    })),
    uniqueIndexes: [
      ...uniqueIndexes,
      ...identities.map(({ tableName, name }) => ({ table: tableName, columns: [name] })),
    ],
    // SQLite has neither INSTEAD OF triggers on tables nor @@IDENTITY.
    triggers: [],
    pendingMigrations: pendingMigrations(db).map(titleOf),
    missingServiceTables: serviceTables.filter(
      (name) => !columns.some((column) => column.tableName === `ingest_${name}`),
    ),
  };
}

import { isSameName } from '../../mapping/live-table.js';
import type { LiveColumn, LiveForeignKey, LiveTable } from '../../mapping/live-table.js';
import { isNullDefault, literalOf, unwrapDefault } from '../default-literal.js';
import { inStableOrder } from '../stable-order.js';
import { isDamaged, quoteName } from './columns.js';
import type { Database } from './database.js';
import { readUniqueIndexes } from './unique-indexes.js';
import type { IndexPart, UniqueIndex } from './unique-indexes.js';

interface ColumnRecord {
  name: string;
  type: string;
  isRequired: number;
  definition: string | null;
  keyPosition: number;
  hidden: number;
}

interface ReferenceRecord {
  id: number;
  table: string;
  from: string;
  to: string | null;
}

/** Every user table. Virtual tables and the tables behind them are left out. */
export function readTables(db: Database): LiveTable[] {
  const names = db.records<{ name: string }>(
    ['name'],
    `SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND substr(name, 1, 7) <> 'sqlite_'`,
  );
  const tables = inStableOrder(names)
    .filter(({ name }) => !isDamaged(name))
    .map(({ name }) => readTable(db, name));
  return tables.map((table) => ({ ...table, foreignKeys: readForeignKeys(db, table, tables) }));
}

function readTable(db: Database, name: string): LiveTable {
  const records = db.records<ColumnRecord>(
    ['name', 'type', 'isRequired', 'definition', 'keyPosition', 'hidden'],
    `SELECT name, type, "notnull" AS isRequired, dflt_value AS definition, pk AS keyPosition, hidden
     FROM pragma_table_xinfo(?) ORDER BY cid`,
    name,
  );
  const primaryKey = records
    .filter((record) => record.keyPosition > 0)
    .sort((a, b) => a.keyPosition - b.keyPosition)
    .map((record) => record.name);
  const indexes = readUniqueIndexes(
    db,
    name,
    records.map((record) => record.name),
  );
  const complete = indexes.filter((index) => !index.isPartial);
  const partlyUnique = inStableOrder(indexes.filter((index) => index.isPartial).map(columnsOf));
  // Every primary key has an index, but for the rowid.
  const keyIsRowid = !indexes.some((index) => index.isPrimaryKey);
  const parts = complete.flatMap((index) => index.parts);

  return {
    name,
    columns: records.map((record) => ({
      ...plainFacts(record),
      ...(keyIsRowid && record.keyPosition > 0 && { identity: 'ascending' }),
      ...(holdsText(record.type) && !isDamaged(record.name) && textFacts(db, name, record.name, parts)),
    })),
    primaryKey,
    unique: inStableOrder([primaryKey, ...complete.map(columnsOf)].filter((key) => key.length > 0)),
    ...(partlyUnique.length > 0 && { partlyUnique }),
    foreignKeys: [],
  };
}

function columnsOf(index: UniqueIndex): string[] {
  return index.parts.map((part) => part.column);
}

function plainFacts({ name, type, isRequired, definition, keyPosition, hidden }: ColumnRecord): LiveColumn {
  const defaultLiteral = definition === null ? undefined : sqliteLiteralOf(definition);
  return {
    name,
    type: type.toLowerCase().replace(/\s/g, ''),
    isNullable: !isRequired && keyPosition === 0,
    hasDefault: definition !== null && !isNullDefault(definition),
    ...(defaultLiteral !== undefined && { defaultLiteral }),
    ...(hidden !== 0 && { isGenerated: true }),
  };
}

/** SQLite also takes TRUE, FALSE and text in double quotes. */
function sqliteLiteralOf(definition: string): string | undefined {
  const bare = unwrapDefault(definition);
  if (/^true$/i.test(bare)) return '1';
  if (/^false$/i.test(bare)) return '0';
  return /^"((?:[^"]|"")*)"$/.exec(bare)?.[1]?.replaceAll('""', '"') ?? literalOf(bare);
}

/** A column holds whatever it is given, so a type that is not known as something else may mean text. */
function holdsText(type: string): boolean {
  if (/char|clob|text/i.test(type)) return true;
  return !/int|real|floa|doub|dec|num|money|bool|bit|date|time|blob|binary|image/i.test(type);
}

function textFacts(db: Database, table: string, column: string, parts: IndexPart[]): Partial<LiveColumn> {
  const own = parts.filter((part) => part.column === column);
  const foldedIn = own.find((part) => part.foldedIn !== undefined)?.foldedIn;
  return {
    collation: own.some((part) => part.ignoresCase) ? 'NOCASE' : probeCollation(db, table, column),
    ...(foldedIn !== undefined && { foldedIn }),
  };
}

/** No pragma gives a column's collation, but a compound query takes that of its first part, even with no rows. */
function probeCollation(db: Database, table: string, column: string): string {
  const values = `SELECT ${quoteName(column)} FROM ${quoteName(table)} WHERE 0`;
  const countWith = (other: string): number =>
    db.all(`${values} UNION SELECT 'a' UNION SELECT '${other}'`).length;
  try {
    if (countWith('A') === 1) return 'NOCASE';
    return countWith('a ') === 1 ? 'RTRIM' : 'BINARY';
  } catch (error) {
    // Another program's own collation or function must not make all the other tables unreadable.
    if (/no such (collation|function)|unknown function/.test(String(error))) return 'BINARY';
    throw error;
  }
}

/** SQLite keeps a foreign key as it was typed, and does not check that its target exists. */
function readForeignKeys(db: Database, table: LiveTable, tables: LiveTable[]): LiveForeignKey[] {
  const records = db.records<ReferenceRecord>(
    ['id', 'table', 'from', 'to'],
    'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id, seq',
    table.name,
  );
  const keys = [...new Set(records.map(({ id }) => id))].flatMap((id) => {
    const parts = records.filter((record) => record.id === id);
    const target = tables.find(({ name }) => isSameName(name, parts[0]?.table));
    if (!target) return [];
    const targetColumns = parts.map(({ to }, position) =>
      to === null
        ? target.primaryKey[position]
        : target.columns.find(({ name }) => isSameName(name, to))?.name,
    );
    if (!targetColumns.every((name) => name !== undefined)) return [];
    return [{ columns: parts.map((part) => part.from), target: { name: target.name }, targetColumns }];
  });
  return inStableOrder(keys);
}

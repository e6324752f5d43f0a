import type { LiveColumn, LiveTable } from '../live-table.js';

export type Kind =
  'flag' | 'integer' | 'number' | 'date' | 'time' | 'guid' | 'binary' | 'text' | 'unsupported';

/** The first that fits counts. SQLite takes any word as a type, so the patterns cover other engines' too. */
const kindsByType: [RegExp, Kind][] = [
  [/^(geography|geometry|hierarchyid|sql_variant|vector)/, 'unsupported'],
  [/^(bit|bool|tinyint\(1\))/, 'flag'],
  [/^(uniqueidentifier|uuid|guid)/, 'guid'],
  [/char|text|clob|^enum|^set/, 'text'],
  [/int|serial|^year/, 'integer'],
  [/^(dec|num)|money|float|real|double/, 'number'],
  [/date|^timestamp/, 'date'],
  [/^time/, 'time'],
  [/binary|blob|^image|^bytea/, 'binary'],
];

export function kindOf({ type }: LiveColumn): Kind {
  return kindsByType.find(([pattern]) => pattern.test(type))?.[1] ?? 'text';
}

export function isNumeric(column: LiveColumn): boolean {
  return kindOf(column) === 'integer' || kindOf(column) === 'number';
}

export function holdsText(column: LiveColumn, length = 0): boolean {
  const declared = /\((\d+)\)/.exec(column.type)?.[1];
  return kindOf(column) === 'text' && column.type !== 'xml' && Number(declared ?? Infinity) >= length;
}

/** An insert that leaves the column out fails. */
export function isRequired(column: LiveColumn): boolean {
  return !column.isNullable && !column.hasDefault && !column.identity && !column.isGenerated;
}

/** The columns that are not the database's own to fill. */
export function writableColumns(table: LiveTable): LiveColumn[] {
  const folded = table.columns.map((column) => column.foldedIn);
  return table.columns.filter(
    ({ name, identity, isGenerated }) => !identity && !isGenerated && !folded.includes(name),
  );
}

/** The primary key, if that is one column. */
export function keyOf(table: LiveTable): LiveColumn | undefined {
  if (table.primaryKey.length !== 1) return undefined;
  return table.columns.find(({ name }) => name === table.primaryKey[0]);
}

export function uniqueKeys(table: LiveTable): string[][] {
  return [...table.unique, ...(table.partlyUnique ?? [])];
}

export function isUniqueAlone(table: LiveTable, column: LiveColumn): boolean {
  return uniqueKeys(table).some((key) => key.length === 1 && key[0] === column.name);
}

export function isInForeignKey(table: LiveTable, column: LiveColumn): boolean {
  return table.foreignKeys.some(({ columns }) => columns.includes(column.name));
}

/** A value as SQL spells a constant, without its quotes. */
export type Literal = string;

export interface TableName {
  /** Missing on SQLite, which has no schemas. */
  schema?: string;
  name: string;
}

export interface LiveColumn {
  /** In the letter case in which it was declared. */
  name: string;
  /**
   * In lower case and without spaces, such as `nvarchar(50)`, `varchar(max)`, `decimal(8,2)` or `datetime2(7)`.
   * An alias type is given as its base type. On SQLite it is whatever was declared, and may be empty.
   */
  type: string;
  isNullable: boolean;
  hasDefault: boolean;
  /** The default, where it is a plain number or text. */
  defaultLiteral?: Literal;
  /** The default draws from this sequence. */
  sequence?: TableName;
  /** On SQLite, a column that is the rowid. */
  identity?: 'ascending' | 'descending';
  /** Computed, `rowversion`, or part of a period. */
  isGenerated?: boolean;
  /** Of a text column. On SQLite: BINARY, NOCASE or RTRIM. */
  collation?: string;
  /** Of `char`, `varchar` and `text`. 65001 is UTF-8. */
  codePage?: number;
  /** SQLite only: the column that holds this one's case-folded form, where a unique index compares that. */
  foldedIn?: string;
}

export interface LiveForeignKey {
  columns: string[];
  target: TableName;
  targetColumns: string[];
}

/** A table as the database describes it. Snapshots of mappings hold this shape, so it is part of a stored format. */
export interface LiveTable extends TableName {
  /** In their declared order. */
  columns: LiveColumn[];
  /** Empty if there is none. */
  primaryKey: string[];
  /** The columns of each index that is sure to refuse a second equal row. The primary key is among them. */
  unique: string[][];
  /** Unique indexes with a filter, which hold for some rows only. */
  partlyUnique?: string[][];
  foreignKeys: LiveForeignKey[];
}

/** All that a mapping is resolved against. */
export interface LiveTables {
  engine: 'sqlserver' | 'sqlite';
  tables: LiveTable[];
  sequences?: TableName[];
}

export function titleOf({ schema, name }: TableName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** Names are compared without regard to case, as both engines do by default. */
export function isSameName(a: string | undefined, b: string | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

export function isSameTable(a: TableName, b: TableName): boolean {
  return isSameName(a.name, b.name) && isSameName(a.schema, b.schema);
}

/** The ways to write a name: bare, in brackets and in double quotes. */
function spellings(name: string): string[] {
  return [name, `[${name.replaceAll(']', ']]')}]`, `"${name.replaceAll('"', '""')}"`];
}

/** Compares the text with each table's spellings, so a dot or a bracket in a name needs no parsing. */
function answersTo({ schema, name }: TableName, written: string, same: typeof isSameName): boolean {
  const names = spellings(name);
  if (schema !== undefined)
    return spellings(schema).some((owner) => names.some((each) => same(`${owner}.${each}`, written)));
  const tails = [...written.matchAll(/\./g)].map(({ index }) => written.slice(index + 1));
  return tails.some((tail) => names.some((each) => same(each, tail)));
}

/** The tables that a name from a mapping or a command may mean. More than one means that it needs its schema. */
export function findTables<Table extends TableName>(tables: Table[], written: string): Table[] {
  for (const same of [Object.is, isSameName]) {
    const bare = tables.filter(({ name }) => spellings(name).some((each) => same(each, written)));
    const inDbo = bare.filter(({ schema }) => schema === undefined || isSameName(schema, 'dbo'));
    const qualified = tables.filter((table) => answersTo(table, written, same));
    const found = [inDbo, qualified, bare].find((candidates) => candidates.length > 0);
    if (found) return found;
  }
  return [];
}

export function bracketed({ schema, name }: TableName): string {
  const parts = schema === undefined ? [name] : [schema, name];
  return parts.map((part) => `[${part.replaceAll(']', ']]')}]`).join('.');
}

/** On SQLite, a table of the built-in mapping has lost its schema. */
export function isLiveTable(live: TableName, { schema, name }: TableName): boolean {
  return isSameName(live.name, name) && isSameName(live.schema ?? schema, schema);
}

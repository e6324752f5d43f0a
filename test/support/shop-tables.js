/** The little of T-SQL's DDL that SQLite does not take as it is. Text ignores case there too, unless it says so. */
function toSqlite(statement) {
  return statement
    .replace(/\b(big|small)?int IDENTITY(\([^)]*\))? PRIMARY KEY/g, 'INTEGER PRIMARY KEY AUTOINCREMENT')
    .replace(/\b(n?(?:var)?char\((?:\d+|max)\))(?! COLLATE)/g, '$1 COLLATE NOCASE')
    .replace(/COLLATE \w+_(CS_AS|BIN2)/g, 'COLLATE BINARY')
    .replaceAll('(max)', '')
    .replace(/\bN'/g, "'");
}

/** Runs T-SQL statements about tables in the schema `shop`, on either engine. */
export async function createShopTables(database, statements) {
  const isSqlite = database.engine === 'sqlite';
  if (!isSqlite) await database.sql("IF SCHEMA_ID('shop') IS NULL EXEC('CREATE SCHEMA shop')");
  for (const statement of statements) await database.sql(isSqlite ? toSqlite(statement) : statement);
}

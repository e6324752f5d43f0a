import { join } from 'node:path';
import Libsql from 'libsql';
import mssql from 'mssql';
import { newFolder } from './folders.js';

export const tsqlConnectionString = process.env.TEST_SQL_CONNECTION_STRING;

/** Children before parents. */
const catalogTables = [
  'ProductInventory',
  'ProductProductPhoto',
  'Product',
  'ProductPhoto',
  'ProductSubcategory',
  'ProductCategory',
  'ProductModel',
  'Location',
].map((table) => `Production.${table}`);
const serviceTables = ['Receipt', 'Import', 'PhotoHash', 'WriteOrder'].map((table) => `ingest.${table}`);

/** An empty database, with plain SQL access that goes around the service. Tables are named as on SQL Server. */
export async function openDatabase(engine) {
  const database = engine === 'sqlite' ? openSqlite() : await openTsql();
  await database.dropAll();
  return {
    ...database,
    count: async (table) => (await database.sql(`SELECT COUNT(*) AS n FROM ${table}`))[0].n,
    async clear() {
      await database.sql(
        [...catalogTables, ...serviceTables].map((table) => `DELETE FROM ${table};`).join('\n'),
      );
    },
  };
}

function openSqlite() {
  const path = join(newFolder(), 'catalog.db');

  async function sql(text) {
    const connection = new Libsql(path);
    try {
      connection.exec('PRAGMA busy_timeout = 5000');
      const translated = text.replaceAll('Production.', '').replaceAll('ingest.', 'ingest_');
      return /^\s*SELECT/.test(text)
        ? connection.prepare(translated).all()
        : void connection.exec(translated);
    } finally {
      connection.close();
    }
  }

  async function dropAll() {
    const tables = await sql(
      "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
    );
    const drops = tables.map(({ name }) => `DROP TABLE ${name};`).join('');
    await sql(`PRAGMA foreign_keys = OFF; ${drops} PRAGMA user_version = 0;`);
  }
  return { engine: 'sqlite', path, environment: { SQLITE_PATH: path }, sql, dropAll, close: async () => {} };
}

async function openTsql() {
  const config = mssql.ConnectionPool.parseConnectionString(tsqlConnectionString);
  if (!/test/i.test(config.database ?? '')) {
    throw new Error(
      'The tests drop tables, so the database of TEST_SQL_CONNECTION_STRING must have "test" in its name.',
    );
  }
  const pool = await new mssql.ConnectionPool({
    ...config,
    requestTimeout: 600_000,
    pool: { max: 1, min: 1 },
  }).connect();
  const sql = async (text) => (await pool.request().batch(text)).recordset;
  const [{ version }] = await sql('SELECT @@VERSION AS version');

  async function dropAll() {
    const tables = [
      ...catalogTables,
      'Production.UnitMeasure',
      ...serviceTables,
      'ingest.Migration',
      'dbo.Audit',
    ];
    await sql(tables.map((table) => `DROP TABLE IF EXISTS ${table};`).join('\n'));
  }
  return {
    engine: 'sqlserver',
    version: version.split('\n')[0].trim(),
    isBabelfish: version.includes('Babelfish'),
    config,
    environment: { SQL_CONNECTION_STRING: tsqlConnectionString },
    sql,
    dropAll,
    close: () => pool.close(),
  };
}

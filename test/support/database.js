import { join } from 'node:path';
import Libsql from 'libsql';
import mssql from 'mssql';
import { newFolder } from './folders.js';

export const tsqlConnectionString = process.env.TEST_SQL_CONNECTION_STRING;

/** The migrations fill these, so a cleared database keeps their rows. */
const seededTable = /^(Production\.UnitMeasure|ingest\.Migration)$/i;

/** An empty database, with plain SQL access that goes around the service. Tables are named as on SQL Server. */
export async function openDatabase(engine) {
  const database = engine === 'sqlite' ? openSqlite() : await openTsql();
  await database.dropAll();
  return {
    ...database,
    count: async (table) => (await database.sql(`SELECT COUNT(*) AS n FROM ${table}`))[0].n,
    async clear() {
      const tables = (await database.tables()).filter((table) => !seededTable.test(table));
      await database.sql(tables.map((table) => `DELETE FROM ${table};`).join('\n'));
    },
  };
}

function quoteIfOdd(name) {
  return /^[a-z]\w*$/i.test(name) && !/^(order|group|user)$/i.test(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;
}

/** The order in which tables can be emptied or dropped. Each link is a foreign key. */
function childrenFirst(tables, links) {
  const ordered = new Set();
  function add(table) {
    const references = links.filter(({ parent, child }) => parent === table && child !== table);
    for (const { child } of references) add(child);
    ordered.add(table);
  }
  tables.forEach(add);
  return [...ordered];
}

function openSqlite() {
  const path = join(newFolder(), 'catalog.db');

  async function sql(text) {
    const connection = new Libsql(path);
    try {
      connection.exec('PRAGMA busy_timeout = 5000');
      const translated = text.replace(/\b(Production|shop)\./g, '').replaceAll('ingest.', 'ingest_');
      return /^\s*SELECT/.test(text)
        ? connection.prepare(translated).all()
        : void connection.exec(translated);
    } finally {
      connection.close();
    }
  }

  async function tableNames() {
    const rows = await sql("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
    return rows.map(({ name }) => name);
  }

  async function tables() {
    const links = await sql(
      `SELECT child.name AS child, link."table" AS parent
       FROM sqlite_schema AS child, pragma_foreign_key_list(child.name) AS link`,
    );
    return childrenFirst(await tableNames(), links).map((name) =>
      name.startsWith('ingest_') ? name.replace('_', '.') : `Production.${name}`,
    );
  }

  async function dropAll() {
    const drops = (await tableNames()).map((name) => `DROP TABLE ${quoteIfOdd(name)};`).join('');
    await sql(`PRAGMA foreign_keys = OFF; ${drops} PRAGMA user_version = 0;`);
  }
  const environment = { SQLITE_PATH: path };
  return { engine: 'sqlite', path, environment, sql, tables, dropAll, close: async () => {} };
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

  /** Asks the server, since another release may have left tables that this one does not know. */
  async function tables() {
    const rows = await sql(
      `SELECT object_id AS id, SCHEMA_NAME(schema_id) AS owner, name FROM sys.tables
       WHERE SCHEMA_NAME(schema_id) IN ('Production', 'ingest', 'shop') ORDER BY name`,
    );
    const links = await sql(
      'SELECT parent_object_id AS child, referenced_object_id AS parent FROM sys.foreign_keys',
    );
    const names = new Map(rows.map(({ id, owner, name }) => [id, `${owner}.${quoteIfOdd(name)}`]));
    return childrenFirst([...names.keys()], links).flatMap((id) => names.get(id) ?? []);
  }

  async function dropAll() {
    const all = [...(await tables()), 'dbo.Audit'];
    await sql(all.map((table) => `DROP TABLE IF EXISTS ${table};`).join('\n'));
  }
  return {
    engine: 'sqlserver',
    version: version.split('\n')[0].trim(),
    isBabelfish: version.includes('Babelfish'),
    config,
    environment: { SQL_CONNECTION_STRING: tsqlConnectionString },
    sql,
    tables,
    dropAll,
    close: () => pool.close(),
  };
}

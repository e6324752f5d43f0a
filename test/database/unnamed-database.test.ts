import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { schemaFindings } from '../../shared/database/schema-rules.js';
import { migrate } from '../../shared/database/sqlserver/migrate.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { builtInTables } from '../../shared/mapping/built-in/tables.js';
import { openDatabase, tsqlConnectionString } from '../support/database.js';
import { onTsql } from '../support/engines.js';
import { runCommand, startServer } from '../support/server.js';

/** Stands in for a server, since the tests must not make tables in a real one's master. */
function serverIn(name, applied) {
  const created = [];
  async function run({ text }) {
    if (text.includes('CREATE TABLE')) created.push(text);
    return [text.includes('DB_NAME()') ? [{ name }] : applied.map((number) => ({ number }))];
  }
  return { run, created };
}

it.each(['master', 'model', 'msdb', 'TempDB'])(
  'makes no table in %s, unless the string names it',
  async (name) => {
    const { run, created } = serverIn(name, []);
    await expect(migrate(run, undefined, 'built-in')).rejects.toThrow(/Add Database=NAME/);
    expect(created).toEqual([]);
    expect(await migrate(run, name, 'built-in')).toHaveLength(3);
  },
);

it('goes on with tables that are in master already, and warns of it', async () => {
  expect(await migrate(serverIn('master', [1, 2]).run, undefined, 'built-in')).toEqual([
    '004 earlier values',
  ]);
  const schema = {
    engine: 'sqlserver',
    tables: builtInTables,
    triggers: [],
    unnamedSystemDatabase: 'master',
    pendingMigrations: [],
    missingServiceTables: [],
  };
  expect(schemaFindings(schema, builtInModel)[0]).toMatchObject({
    severity: 'warning',
    code: 'unnamed_database',
  });
});

onTsql('a connection string with no database', (engine) => {
  let database;
  beforeAll(async () => (database = await openDatabase(engine)));
  afterAll(() => database.close());

  /** A login that may create no tables, so that a fault here cannot leave any in master. */
  async function loginWithDefault(name) {
    const [login, password] = [`ingest_${Date.now()}`, `Aa1-${randomUUID()}`];
    await database.sql(`CREATE LOGIN ${login} WITH PASSWORD = '${password}', DEFAULT_DATABASE = ${name}`);
    await database.sql(`CREATE USER ${login} FOR LOGIN ${login}`);
    onTestFinished(async () => {
      await database.sql(`DROP USER ${login}`);
      await database.sql(`DROP LOGIN ${login}`);
    });
    const unnamed = tsqlConnectionString.replace(/(Database|Initial Catalog)=[^;]*/i, '');
    return {
      login,
      environment: { SQL_CONNECTION_STRING: `${unnamed};User Id=${login};Password=${password}` },
    };
  }

  it('stops serve and migrate when the default is master, and doctor says the same', async () => {
    const { environment } = await loginWithDefault('master');
    const asksForName = /system database master[^]*Add Database=NAME/;
    await expect(startServer({ environment })).rejects.toThrow(/exited with 2[^]*Add Database=NAME/);
    expect(await runCommand(['migrate'], { environment })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(asksForName),
    });
    expect(await runCommand(['doctor'], { environment })).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(asksForName),
    });
  });

  it('migrates when the default is a user database', async () => {
    const { login, environment } = await loginWithDefault(database.config.database);
    await database.sql(`DROP USER ${login}`);
    await database.sql(`ALTER SERVER ROLE sysadmin ADD MEMBER ${login}`);
    const { code } = await runCommand(['migrate'], { environment });
    await database.sql(`ALTER SERVER ROLE sysadmin DROP MEMBER ${login}`);
    await database.sql(`CREATE USER ${login} FOR LOGIN ${login}`);
    expect([code, await database.count('ingest.Migration')]).toEqual([0, 3]);
  });
});

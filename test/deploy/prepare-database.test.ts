import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ensureUser, grantsTo } from '../../scripts/database/app-user.js';
import { permissionsFor } from '../../scripts/database/permissions.js';
import { remedyFor } from '../../scripts/database/remedy.js';
import { readTarget } from '../../scripts/database/target.js';
import { connectionConfig } from '../../shared/database/sqlserver/connection-config.js';
import { Connection } from '../../shared/database/sqlserver/connection.js';
import { openDatabase, tsqlConnectionString } from '../support/database.js';
import { onTsql } from '../support/engines.js';
import { projectRoot } from '../support/folders.js';
import { startServer } from '../support/server.js';
import { createShopTables } from '../support/shop-tables.js';
import { mappingInProject, shopMapping, shopTables } from './shop.js';

const clientId = '00112233-4455-6677-8899-aabbccddeeff';
const provisioned = { APP_SQL_HOST: 'sql.example', APP_SQL_DATABASE: 'shop; 2', APP_CLIENT_ID: clientId };
const configOf = (connectionString) =>
  connectionConfig({ engine: 'sqlserver', connectionString, poolSize: 1 });

/** With none of the developer's variables, which could name a real deployment. */
const runHook = (env) =>
  spawnSync(process.execPath, ['dist/scripts/prepare-database.js'], {
    cwd: projectRoot,
    env,
    encoding: 'utf8',
  });

describe("the database hook's target", () => {
  it('is the provisioned database, as whoever deploys', () => {
    const target = readTarget({ ...provisioned, SQL_CONNECTION_STRING: 'Server=laptop' });
    expect(target.clientId).toBe(clientId);
    expect(configOf(target.connectionString)).toMatchObject({
      server: 'sql.example',
      database: 'shop; 2',
      authentication: { type: 'azure-active-directory-default' },
    });
  });

  it('has no identity to admit when the app has a login of its own', () => {
    const environment = { ...provisioned, EXISTING_SQL_CONNECTION_STRING: 'Server=app' };
    expect(readTarget(environment)).toEqual({ connectionString: 'Server=app' });
  });

  it("prefers the owner's connection string", () => {
    const environment = { ...provisioned, OWNER_SQL_CONNECTION_STRING: 'Server=owner' };
    expect(readTarget(environment)).toEqual({ connectionString: 'Server=owner', clientId });
    expect(readTarget({ ...environment, EXISTING_SQL_CONNECTION_STRING: 'Server=app' })).toEqual({
      connectionString: 'Server=owner',
    });
  });

  it.each([
    ['APP_CLIENT_ID', 'not-an-id'],
    ['APP_SQL_HOST', 'sql.example;Encrypt=False'],
    ['APP_SQL_DATABASE', 'a"b'],
    ['APP_SQL_DATABASE', ''],
    ['EXISTING_SQL_CONNECTION_STRING', 'Server=a;Authentication=Active Directory Managed Identity'],
  ])('is refused when %s is "%s"', (name, value) => {
    expect(() => readTarget({ ...provisioned, [name]: value })).toThrow(name);
  });
});

describe('the database hook', () => {
  it('gives the documented grants for the built-in mapping', async () => {
    const [, documented] = /```sql\n(GRANT.*?)\n```/s.exec(
      readFileSync(join(projectRoot, 'docs/database.md'), 'utf8'),
    );
    const given = grantsTo('catalog_ingest', await permissionsFor(undefined, ''));
    const lines = (text) => text.replace(/[[\]]/g, '').split('\n').sort();
    expect(lines(given)).toEqual(lines(documented));
  });

  it("quotes the user's name", () => {
    expect(grantsTo('a]b', ['SELECT ON [t]'])).toBe('GRANT SELECT ON [t] TO [a]]b];');
  });

  it("creates a user whose SID is the client ID in a uniqueidentifier's byte order", async () => {
    const run = vi.fn().mockResolvedValue([[]]);
    const name = await ensureUser(run, clientId);
    expect(run).toHaveBeenLastCalledWith({
      text: `CREATE USER [${name}] WITH SID = 0x33221100554477668899aabbccddeeff, TYPE = E;`,
    });
  });

  it('keeps the user that the identity already has', async () => {
    const run = vi.fn().mockResolvedValue([[{ name: 'made by hand' }]]);
    expect(await ensureUser(run, clientId)).toBe('made by hand');
    expect(run).toHaveBeenCalledOnce();
  });

  it('says how to let in the address that the firewall turned away', () => {
    const message =
      "Cannot open server 'a' requested by the login. Client with IP address '203.0.113.7' is not allowed to access the server.";
    expect(remedyFor(message)).toContain('azd env set DEPLOYER_IP_ADDRESS 203.0.113.7');
  });

  it('stops the deployment when it cannot do its work, unless it is told to skip it', () => {
    expect(runHook({})).toMatchObject({ status: 1, stderr: expect.stringContaining('APP_SQL_HOST') });
    expect(runHook({ SKIP_DATABASE_SETUP: 'true' }).status).toBe(0);
  });
});

onTsql('the database hook', (engine) => {
  let database;
  beforeAll(async () => (database = await openDatabase(engine)));
  beforeEach(() => database.dropAll());
  afterAll(() => database.close());

  /** A user with no rights yet, and a way to give it these. */
  async function newUser(permissions) {
    const [login, password] = [`hook_${Date.now()}`, `Aa1-${randomUUID()}`];
    const user = `catalog-ingest-${randomUUID().slice(0, 8)}`;
    await database.sql(`CREATE LOGIN ${login} WITH PASSWORD = '${password}'`);
    await database.sql(`CREATE USER [${user}] FOR LOGIN ${login}`);
    const connectionString = `${tsqlConnectionString};User Id=${login};Password=${password}`;
    const owner = new Connection(configOf(tsqlConnectionString));
    const app = new Connection(configOf(connectionString));
    const grants = grantsTo(user, permissions);
    onTestFinished(async () => {
      await Promise.all([owner.close(), app.close()]);
      await database.sql(grants.replaceAll('GRANT', 'REVOKE').replaceAll(' TO ', ' FROM '));
      await database.sql(`DROP USER [${user}]`);
      await database.sql(`DROP LOGIN ${login}`);
    });
    return { app, connectionString, grant: () => owner.run({ text: grants }) };
  }

  const runHookWith = (mapping) =>
    runHook({
      EXISTING_SQL_CONNECTION_STRING: tsqlConnectionString,
      CATALOG_MAPPING: mappingInProject(mapping),
    });

  it('migrates, and can run again', async () => {
    const environment = { EXISTING_SQL_CONNECTION_STRING: tsqlConnectionString };
    expect(runHook(environment)).toMatchObject({ status: 0, stdout: expect.stringContaining('Applied') });
    expect(runHook(environment)).toMatchObject({ status: 0, stdout: 'The database is up to date.\n' });
    expect(await database.count('ingest.Migration')).toBe(3);
  });

  it('fails on a wrong password, without showing it', () => {
    const { status, stderr } = runHook({
      EXISTING_SQL_CONNECTION_STRING: `${tsqlConnectionString};Password=Not-the-1`,
    });
    expect(status).toBe(1);
    expect(stderr).toContain('was not prepared');
    expect(stderr).not.toContain('Not-the-1');
  });

  it('gives grants that let a user in, and no further', async () => {
    runHook({ EXISTING_SQL_CONNECTION_STRING: tsqlConnectionString });
    const { app, grant } = await newUser(await permissionsFor(undefined, tsqlConnectionString));

    const work = { text: 'DELETE FROM ingest.Receipt; UPDATE Production.Product SET ListPrice = 1;' };
    await expect(app.run(work)).rejects.toThrow(/permission/i);
    // Each deployment grants them again.
    for (let time = 0; time < 2; time++) await grant();
    await app.run(work);
    await expect(app.run({ text: 'DELETE FROM Production.Product;' })).rejects.toThrow(/permission/i);
  });

  it("makes only the service's own tables for a mapping", async () => {
    await createShopTables(database, shopTables);
    const before = await database.tables();
    expect(runHookWith(shopMapping)).toMatchObject({ status: 0, stdout: expect.stringContaining('Applied') });
    const made = (await database.tables()).filter((table) => !before.includes(table));
    expect(new Set(made.map((table) => table.split('.')[0]))).toEqual(new Set(['ingest']));
  });

  it('changes nothing if the mapping does not fit the tables', async () => {
    await createShopTables(database, shopTables);
    const before = await database.tables();
    expect(runHookWith({ ...shopMapping, columns: { Titel: 'name' } })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Did you mean "Title"?'),
    });
    expect(await database.tables()).toEqual(before);
  });

  it('gives grants with which the app imports by a mapping, and reaches no other table', async () => {
    await createShopTables(database, shopTables);
    runHookWith(shopMapping);
    const { app, connectionString, grant } = await newUser(
      await permissionsFor(shopMapping, tsqlConnectionString),
    );
    await grant();
    const server = await startServer({
      environment: {
        SQL_CONNECTION_STRING: connectionString,
        CATALOG_MAPPING: mappingInProject(shopMapping),
      },
    });
    onTestFinished(() => server.stop());

    const upsert = async (product) => (await server.run(product, { query: '?mode=upsert' })).results;
    expect(await upsert({ name: 'Mug', maker: 'Kiln', tags: ['tall'] })).toMatchObject([
      { outcome: 'inserted' },
    ]);
    expect(await upsert({ name: 'Mug', maker: 'Wheel', tags: ['wide'] })).toMatchObject([
      { outcome: 'updated' },
    ]);
    await expect(app.run({ text: 'SELECT * FROM shop.Invoice;' })).rejects.toThrow(/permission/i);
  });
});

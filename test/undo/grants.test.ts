import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { grantsTo } from '../../scripts/database/app-user.js';
import { permissionsFor, undoPermissionsFor } from '../../scripts/database/permissions.js';
import { mappingInProject } from '../deploy/shop.js';
import { shopMapping, shopTables } from '../mapping/shop.js';
import { openDatabase, tsqlConnectionString } from '../support/database.js';
import { onTsql } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';
import { createShopTables } from '../support/shop-tables.js';
import { outcomesOf } from '../support/world.js';

const orderLines = `CREATE TABLE shop.OrderLine (LineId int PRIMARY KEY, Amount money NOT NULL,
  ItemId int NOT NULL REFERENCES shop.Item (ItemId) ON DELETE CASCADE)`;

onTsql('a login that owns nothing', (engine) => {
  let database;
  beforeAll(async () => (database = await openDatabase(engine)));
  afterAll(() => database.close());

  /** Babelfish has no VIEW DEFINITION, and hides a table of which only some columns are granted. */
  function grant(login, permissions) {
    const known = permissions
      .filter((each) => each !== 'VIEW DEFINITION')
      .map((each) => each.replace(/ \(.*\)$/, ''));
    return database.sql(grantsTo(login, database.isBabelfish ? known : permissions));
  }

  async function newLogin() {
    const [login, password] = [`undo_${Date.now()}`, `Aa1-${randomUUID()}`];
    await database.sql(`CREATE LOGIN ${login} WITH PASSWORD = '${password}'`);
    await database.sql(`CREATE USER ${login} FOR LOGIN ${login}`);
    onTestFinished(async () => {
      await database.sql(`REVOKE SELECT, INSERT, UPDATE, DELETE ON SCHEMA::ingest FROM ${login}`);
      await database.dropAll();
      await database.sql(`DROP USER ${login}`);
      await database.sql(`DROP LOGIN ${login}`);
    });
    return { login, connectionString: `${tsqlConnectionString};User Id=${login};Password=${password}` };
  }

  it('deletes only with the grants that doctor names, and gets products back under new IDs', async () => {
    await createShopTables(database, [...shopTables, orderLines]);
    const { login, connectionString } = await newLogin();
    const environment = {
      SQL_CONNECTION_STRING: connectionString,
      CATALOG_MAPPING: mappingInProject({ format: 1, ...shopMapping }),
    };
    await runCommand(['migrate'], { environment: { ...environment, ...database.environment } });
    await grant(login, await permissionsFor(shopMapping, tsqlConnectionString));
    const server = await startServer({ environment });
    onTestFinished(() => server.stop());
    const post = async ({ correlationId }, action) =>
      server.finished(
        (await server.get(`/api/imports/${correlationId}/${action}`, { method: 'POST' })).correlationId,
      );
    async function remedies() {
      const { checks } = JSON.parse((await runCommand(['doctor', '--json'], { environment })).stdout);
      return Object.fromEntries(
        checks.flatMap(({ findings }) => findings).map(({ code, remedy }) => [code, remedy]),
      );
    }

    const more = {
      brand: 'Acme',
      tags: ['red'],
      location: 'North',
      quantity: 2,
      photos: [inline(await image(1))],
    };
    const inserted = await server.run(products(2, 'P', () => more));
    await database.sql('INSERT INTO shop.OrderLine VALUES (1, 5, 1)');
    const failed = await server.run(products(2), { query: '?mode=delete' });
    expect(outcomesOf(failed)).toEqual(Array(2).fill('failed:missing_grant'));
    expect((await remedies()).no_delete_grant).toMatch(/VIEW DEFINITION.*DELETE ON \[shop\]\.\[Item\]/i);

    await grant(login, await undoPermissionsFor(shopMapping, tsqlConnectionString));
    const advice = await remedies();
    expect(advice).not.toHaveProperty('no_delete_grant');
    expect(advice.no_identity_grant).toMatch(/GRANT ALTER ON \[shop\]\.\[Item\]/i);
    const deleted = await post(failed, 'retry');
    expect(outcomesOf(deleted)).toEqual(['rejected:in_use', 'deleted']);

    const [back] = (await post(deleted, 'undo')).results;
    expect(back).toMatchObject({ outcome: 'inserted', productId: 3 });
    expect(back.warnings[0]).toMatchObject({ code: 'new_key', field: 'productId' });
    expect(await server.get('/api/products/3')).toMatchObject({
      productNumber: 'P-1',
      tags: ['red'],
      inventory: [{ quantity: 2 }],
      photos: [{ fileName: 'photo.png' }],
    });

    await database.sql('DELETE FROM shop.OrderLine');
    expect(outcomesOf(await post(inserted, 'undo'))).toEqual(['deleted', 'deleted']);
    expect(await database.count('shop.Brand')).toBe(0);
  });
});

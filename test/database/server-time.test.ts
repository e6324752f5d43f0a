import { expect, it, onTestFinished } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import { connectionConfig } from '../../shared/database/sqlserver/connection-config.js';
import { Connection } from '../../shared/database/sqlserver/connection.js';
import { toUtc } from '../../shared/database/sqlserver/server-time.js';
import { getProduct, listProducts } from '../../shared/products/read.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { onBothEngines, onTsql } from '../support/engines.js';
import { products } from '../support/samples.js';
import { runCommand } from '../support/server.js';
import { useWorld } from '../support/world.js';

onBothEngines('modifiedDate', (engine) => {
  const world = useWorld(engine);

  it('is the time of the write, in UTC', async () => {
    await world.run(products(1));
    expect(Math.abs(Date.parse((await world.product('P-0')).modifiedDate) - Date.now())).toBeLessThan(
      300_000,
    );
  });
});

onTsql('a server that is not on UTC', (engine) => {
  const world = useWorld(engine);

  it('has its times converted by the offset that held on their day', async () => {
    const { results } = await world.run(products(2, 'P', () => ({ sellStartDate: '2026-07-01' })));
    await world.sql(`UPDATE Production.Product
      SET ModifiedDate = '2026-01-15T12:00:00.120' WHERE ProductNumber = 'P-0';
      UPDATE Production.Product SET ModifiedDate = '2026-07-15T00:30:00' WHERE ProductNumber = 'P-1'`);
    const catalog = await openCatalog(
      readDatabaseSettings({ ...world.environment, SQL_TIME_ZONE: 'W. Europe Standard Time' }),
    );
    onTestFinished(() => catalog.close());

    const { items } = await listProducts(catalog, await world.model(), { limit: 10 });
    expect(items).toMatchObject([
      { modifiedDate: '2026-01-15T11:00:00.120Z', sellStartDate: '2026-07-01T00:00:00.000Z' },
      { modifiedDate: '2026-07-14T22:30:00.000Z', version: (await world.product('P-1')).version },
    ]);
    expect(await getProduct(catalog, await world.model(), String(results[1].productId))).toEqual(items[1]);
  });

  it("has them converted by today's offset when its zone has no name", async () => {
    const connection = new Connection(connectionConfig(readDatabaseSettings(world.environment)));
    onTestFinished(() => connection.close());
    // A test cannot move the server's clock, so it replaces the function that reads it.
    const clock = "CAST('2026-03-01T10:00:00-03:30' AS datetimeoffset)";
    const run = (statement) =>
      connection.run({ ...statement, text: statement.text.replace('SYSDATETIMEOFFSET()', clock) });
    expect(await toUtc(run, undefined, ['2026-03-01T22:00:00.000Z'])).toEqual(['2026-03-02T01:30:00.000Z']);
  });

  it('is told by doctor of a zone that it does not know', async () => {
    const environment = { ...world.database.environment, SQL_TIME_ZONE: 'Atlantis' };
    expect(await runCommand(['doctor'], { environment })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('SQL_TIME_ZONE'),
    });
  });
});

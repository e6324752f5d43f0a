import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import { toConnectError } from '../../shared/database/sqlserver/login-errors.js';
import { checkHealth } from '../../shared/http/health.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { tsqlConnectionString } from '../support/database.js';
import { onBothEngines, onTsql } from '../support/engines.js';
import { newFolder } from '../support/folders.js';
import { products } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';
import { useWorld } from '../support/world.js';

const failure = (code, message = 'Login failed.') => Object.assign(new Error(message), { code });

it.each([
  [failure('ELOGIN'), [18456], /refuses the login/],
  [failure('ELOGIN'), [4060, 18456], /Database=/],
  [failure('ELOGIN'), [40615], /firewall/],
  [failure('ESOCKET', 'getaddrinfo ENOTFOUND db.example'), [], /Server=/],
  [failure('ESOCKET', 'self-signed certificate'), [], /certificate/],
  [new RangeError('The port must be > 0'), [], /does not accept/],
])('takes %s with the errors %j for a wrong setting', (error, numbers, advice) => {
  expect(toConnectError(error, numbers)).toMatchObject({
    kind: 'misconfigured',
    advice: expect.stringMatching(advice),
  });
});

it.each([
  [failure('ELOGIN'), [40613]],
  [failure('ELOGIN'), [18401, 18456]],
  [failure('ESOCKET', 'connect ECONNREFUSED'), []],
  [failure('ETIMEOUT', 'Failed to connect in 30000ms'), []],
])('takes %s with the errors %j for an outage', (error, numbers) => {
  expect(toConnectError(error, numbers).kind).toBe('unavailable');
});

function wrongEnvironment(engine) {
  if (engine === 'sqlserver')
    return { SQL_CONNECTION_STRING: `${tsqlConnectionString};Password=not-the-password` };
  const SQLITE_PATH = join(newFolder(), 'notes.txt');
  writeFileSync(SQLITE_PATH, 'This is no database. '.repeat(100));
  return { SQLITE_PATH };
}

onBothEngines('a wrong database setting', (engine) => {
  const world = useWorld(engine);
  const setting = engine === 'sqlite' ? /SQLITE_PATH/ : /SQL_CONNECTION_STRING/;

  it('is named, is not waited for without end, and loses no row', async () => {
    const catalog = await openCatalog(readDatabaseSettings(wrongEnvironment(engine)));
    onTestFinished(() => catalog.close());
    world.services.catalog = catalog;
    const id = await world.submit(products(2));
    const blockedBy = { code: 'database_setting', message: expect.stringMatching(setting) };
    expect(await world.status(id)).toMatchObject({ state: 'queued', isPartial: true, blockedBy });
    await expect(checkHealth(world.services, world.log)).rejects.toThrow(/not set up as the settings say/);

    await world.deliver(JSON.stringify({ ...JSON.parse((await world.take())[0]), waits: 20, stalls: 20 }));
    await reconcile(world.services, 'request', world.log);
    expect((await world.queue('chunks').getProperties()).approximateMessagesCount).toBe(0);
    expect(world.lines.join()).toMatch(/set aside until the setting is mended/);

    world.services.catalog = world.catalog;
    await reconcile(world.services, 'request', world.log);
    expect((await world.finish(id)).counts.inserted).toBe(2);
  });
});

onTsql('a real login', () => {
  it.each([
    ['Database=no_such_database', /Database=/],
    ['User Id=nobody', /refuses the login/],
  ])('with %s is a wrong setting', async (part, advice) => {
    const catalog = await openCatalog(
      readDatabaseSettings({ SQL_CONNECTION_STRING: `${tsqlConnectionString};${part}` }),
    );
    await expect(catalog.ping()).rejects.toMatchObject({
      kind: 'misconfigured',
      advice: expect.stringMatching(advice),
    });
  });
});

it('ends a command that waits for a blocked import, and says what to mend', async () => {
  const server = await startServer({ environment: wrongEnvironment('sqlite') });
  onTestFinished(() => server.stop());
  const { code, stderr } = await runCommand(['import', 'samples/products.json', '--url', server.url]);
  expect([code, stderr]).toEqual([3, expect.stringMatching(/SQLITE_PATH.*catalog-ingest status \S+ --wait/)]);
});

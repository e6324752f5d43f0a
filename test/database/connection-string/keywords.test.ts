import fc from 'fast-check';
import sql from 'mssql';
import { expect, it } from 'vitest';
import { connectionConfig } from '../../../shared/database/sqlserver/connection-config.js';
import { driverConfig, start, warningsOf } from './support.js';

const longestTimer = 2 ** 31 - 1;

it.each([
  ['', { encrypt: true, trustServerCertificate: false, database: undefined, appName: 'catalog-ingest' }],
  ['', { connectTimeout: 30_000, requestTimeout: 60_000, packetSize: 8192, abortTransactionOnError: true }],
  ['Database=', { database: undefined }],
  ['Initial Catalog=shop', { database: 'shop' }],
  ['Database=old;DATABASE=shop', { database: 'shop' }],
  ['Trust Server Certificate=Yes', { trustServerCertificate: true }],
  ['TrustServerCertificate=" false "', { trustServerCertificate: false }],
  ['Multi Subnet Failover=True', { multiSubnetFailover: true }],
  ['Application Intent=ReadWrite', { readOnlyIntent: false }],
  ...['true', 'Yes', 'Mandatory', '1', ''].map((word) => [`Encrypt=${word}`, { encrypt: true }]),
  ...['false', 'No', 'Optional', '0'].map((word) => [`Encrypt=${word}`, { encrypt: false }]),
  ['Connect Timeout=5', { connectTimeout: 5000 }],
  ['Connect Timeout=0', { connectTimeout: longestTimer }],
  ['Timeout=2147483647', { connectTimeout: longestTimer }],
  ['Command Timeout=90', { requestTimeout: 90_000 }],
  ['Command Timeout=0', { requestTimeout: 0 }],
  ['Command Timeout=2147483647', { requestTimeout: longestTimer }],
  ['Request Timeout=8000', { requestTimeout: 8000 }],
  ['Request Timeout=-1', { requestTimeout: 0 }],
  [
    'Connect Retry Count=0;Connect Retry Interval=2',
    { maxRetriesOnTransientErrors: 0, connectionRetryInterval: 2000 },
  ],
  [
    'App=loader;WSID=desk;Language=Deutsch',
    { appName: 'loader', workstationId: 'desk', language: 'Deutsch' },
  ],
  ['Packet Size=16383', { packetSize: 16_383 }],
  ['Packet Size=32767;Encrypt=false', { packetSize: 32_767 }],
  ['Authentication=Active Directory Default', { packetSize: 4096 }],
  ['Authentication=Active Directory MSI;Packet Size=1024', { packetSize: 1024 }],
  [
    'Persist Security Info=False;MultipleActiveResultSets=False;Pooling=True;Integrated Security=no',
    { port: 1433 },
  ],
])('takes "%s" without a warning, as %j', (part, options) => {
  expect(driverConfig(`Server=db;${part}`).options).toMatchObject(options);
  expect(warningsOf(`Server=db;${part}`)).toEqual([]);
});

it.each([
  ['Application Intent=ReadOnly', { readOnlyIntent: true }, /Application Intent.*read-only replica/],
  ['Encrypt=maybe', { encrypt: true }, /Encrypt.*read as true/],
  ['Connect Timeout=20s', { connectTimeout: 20_000 }, /Connect Timeout.*first digits/],
  ['Connect Timeout=-5', { connectTimeout: 30_000 }, /Connect Timeout.*ignored/],
  ['Command Timeout=5;Request Timeout=700', { requestTimeout: 700 }, /Command Timeout.*ignored/],
  ['Initial Catalog=a;Database=b', { database: 'a' }, /Initial Catalog, which is used.*Database/],
  ['Database={a;b}', { database: 'a;b' }, /Database in braces/],
  ['Packet Size=32768', { packetSize: 16_383 }, /Packet Size.*16383/],
  ['Packet Size=32768;Encrypt=false', { packetSize: 32_767 }, /Packet Size.*32767/],
  ['Packet Size=100', { packetSize: 8192 }, /Packet Size.*512 or more/],
  ['Packet Size=8000;Authentication=Active Directory MSI', { packetSize: 8000 }, /Packet Size.*Entra/],
  ['UseUTC=false', { useUTC: true }, /UseUTC.*ignored/],
])('takes "%s" with a warning, as %j', (part, options, warning) => {
  expect(driverConfig(`Server=db;${part}`).options).toMatchObject(options);
  expect(warningsOf(`Server=db;${part}`)).toEqual([expect.stringMatching(warning)]);
});

it.each(['Implicit Unbind', 'Explicit Unbind'])('never turns on implicit transactions for %s', (value) => {
  expect(
    driverConfig(`Server=db;Transaction Binding=${value}`).options.enableImplicitTransactions,
  ).toBeFalsy();
});

it.each([
  ['tcp:db.example, 14330', 'db.example', 14330, undefined],
  ['db\\SHOP,14330', 'db', 14330, undefined],
  ['db,14330\\SHOP', 'db', 14330, undefined],
  ['TCP:db\\SHOP', 'db', undefined, 'SHOP'],
  ['.\\SQLEXPRESS', 'localhost', undefined, 'SQLEXPRESS'],
  ...['.', '(.)', '(LOCAL)', '(localdb)', 'tcp:(local)'].map((name) => [name, 'localhost', 1433, undefined]),
  ['::1', '::1', 1433, undefined],
  ['fe80::1,14330', 'fe80::1', 14330, undefined],
  ['tcp:[2001:db8::5],14330', '2001:db8::5', 14330, undefined],
])('finds the server %s', (written, host, port, instanceName) => {
  const { server, options } = driverConfig(`Data Source=${written}`);
  expect([server, options.port, options.instanceName]).toEqual([host, port, instanceName]);
});

it('takes the size of the pool from the string, unless SQL_POOL_SIZE is set', () => {
  const text = 'Server=db;Max Pool Size=40';
  const setting = { SQL_POOL_SIZE: '8' };
  const sizes = [start('Server=db'), start(text), start(text, setting)].map(({ poolSize }) => poolSize);
  expect(sizes).toEqual([16, 40, 8]);
  expect([warningsOf(text), warningsOf(text, setting)]).toEqual([
    [],
    [expect.stringMatching(/Max Pool Size/)],
  ]);
});

it('gives the pool its floor, its idle time, and as long to connect as the string does', () => {
  const text = 'Server=db;Min Pool Size=9;Max Pool Size=5;Connection Idle Timeout=7;Connect Timeout=90';
  expect(connectionConfig(start(text)).pool).toEqual({
    min: 5,
    max: 5,
    idleTimeoutMillis: 7000,
    createTimeoutMillis: 90_000,
    acquireTimeoutMillis: 90_000,
  });
});

it("reads the server, database and login as node-mssql's parser does, however they repeat", () => {
  const names = ['Server', 'data source', 'Addr', 'Address', 'Database', 'Initial Catalog', 'UID', 'User Id'];
  const simplePart = fc.tuple(fc.constantFrom(...names), fc.constantFrom('a', ' b ', '"c"', "'d'", '{e}'));
  const written = fc.string({ unit: fc.constantFrom(...`a;= "'{}`), minLength: 1 });
  const secret = fc.oneof(
    written.map((text) => `{${text.replaceAll('}', '}}')}}`),
    written.map((text) => `"${text.replaceAll('"', '""')}"`),
    written.map((text) => `x${text.replaceAll(';', '')}`),
  );
  const parts = fc.array(fc.oneof(simplePart, fc.tuple(fc.constantFrom('Password', 'pwd'), secret)));
  fc.assert(
    fc.property(parts, (pairs) => {
      const text = ['Network Address=db', ...pairs.map((pair) => pair.join('='))].join(';');
      const { server, database, user, password } = sql.ConnectionPool.parseConnectionString(text);
      expect(driverConfig(text)).toMatchObject({
        server,
        options: { database },
        authentication: { options: { userName: user, password } },
      });
    }),
    { numRuns: 500 },
  );
});

import { expect, it, onTestFinished } from 'vitest';
import { connectionConfig } from '../../shared/database/sqlserver/connection-config.js';
import { Connection } from '../../shared/database/sqlserver/connection.js';
import { toCatalogError } from '../../shared/database/sqlserver/errors.js';
import { inTransaction } from '../../shared/database/sqlserver/statements.js';
import { tsqlConnectionString } from '../support/database.js';
import { onTsql } from '../support/engines.js';
import { products } from '../support/samples.js';
import { eventually } from '../support/server.js';
import { useWorld } from '../support/world.js';

it.each([
  ['Authentication=Active Directory Default', { type: 'azure-active-directory-default', options: {} }],
  [
    'Authentication="Active Directory Managed Identity";User Id=abc',
    { type: 'azure-active-directory-msi-app-service', options: { clientId: 'abc' } },
  ],
])('does not take %s for a SQL login', (part, authentication) => {
  const config = connectionConfig({
    connectionString: `Server=tcp:db.example,1433;${part};Database=shop`,
    poolSize: 3,
  });
  expect(config).toMatchObject({
    server: 'db.example',
    database: 'shop',
    authentication,
    pool: { max: 3 },
  });
});

it.each([
  [{ number: 40613 }, 'unavailable'],
  [{ number: 3903, precedingErrors: [{ number: 1205 }] }, 'transient'],
  [{ number: 2601 }, 'duplicate'],
  [{ number: 3609, precedingErrors: [{ number: 50000 }] }, 'refused'],
  ...[1204, 701, 8645, 40549, 40550, 40551, 40552, 40553].map((number) => [{ number }, 'transient']),
  ...[1101, 40143, 40540].map((number) => [{ number }, 'unavailable']),
  ...[245, 8114, 8134].map((number) => [{ number }, 'refused']),
  [{ number: 207 }, 'unexpected'],
  [{ code: 'ESOCKET' }, 'unavailable'],
])('sorts the error %j as %s', (fields, kind) => {
  expect(toCatalogError({ name: 'RequestError', ...fields }).kind).toBe(kind);
});

onTsql('a pooled connection', (engine) => {
  const world = useWorld(engine);
  const setColor = (number) =>
    `UPDATE Production.Product SET Color = 'Red' WHERE ProductNumber = '${number}';`;
  const openTransactions = async (connection) =>
    (await connection.run({ text: 'SELECT @@TRANCOUNT AS n' }))[0][0].n;

  function connect(extra = '') {
    const connection = new Connection(
      connectionConfig({ connectionString: `${tsqlConnectionString};${extra}`, poolSize: 1 }),
    );
    onTestFinished(() => connection.close());
    return connection;
  }

  it.each([
    ['a broken constraint', 'UPDATE Production.Product SET ReorderPoint = 0;', 'refused'],
    ['a missing table', 'DELETE FROM Production.Nothing;', 'unexpected'],
    ['a timeout', setColor('P-1'), 'transient'],
  ])('keeps no transaction after %s', async (cause, statement, kind) => {
    await world.run(products(2));
    const connection = connect('Request Timeout=8000');
    if (cause === 'a timeout') await world.sql(`BEGIN TRANSACTION; ${setColor('P-1')}`);
    const failure = await connection
      .run({ text: inTransaction(setColor('P-0') + statement) })
      .catch((error) => error);
    await world.sql('IF @@TRANCOUNT > 0 ROLLBACK TRANSACTION;');
    expect([failure.kind, await openTransactions(connection)]).toEqual([kind, 0]);
    // This would wait for ever if the first row were still locked.
    await world.sql("UPDATE Production.Product SET Size = 'M'");
    // A server may finish a batch that it was told to cancel, so a timeout promises all or nothing, not nothing.
    const [first, second] = (await world.products()).map(({ color }) => color);
    expect(first).toBe(second);
  });

  it('takes a real deadlock for transient', async () => {
    await world.run(products(2));
    const connection = connect();
    await connection.run({ text: 'SELECT 1 AS n' });
    await world.sql(`BEGIN TRANSACTION; ${setColor('P-1')}`);
    const theirs = connection.run({ text: inTransaction(setColor('P-0') + setColor('P-1')) });
    const waiting = world.database.isBabelfish
      ? 'SELECT COUNT(*) AS n FROM pg_catalog.pg_locks WHERE CAST(granted AS int) = 0'
      : 'SELECT COUNT(*) AS n FROM sys.dm_exec_requests WHERE blocking_session_id = @@SPID';
    await eventually(async () => (await world.sql(waiting))[0].n > 0);
    const ours = world
      .sql(setColor('P-0'))
      .finally(() => world.sql('IF @@TRANCOUNT > 0 ROLLBACK TRANSACTION;'));
    const victims = (await Promise.allSettled([theirs, ours])).filter(({ reason }) => reason);
    expect(victims.map(({ reason }) => toCatalogError(reason).kind)).toEqual(['transient']);
    expect(await openTransactions(connection)).toBe(0);
  });
});

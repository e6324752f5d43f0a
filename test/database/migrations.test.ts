import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import * as sqlite from '../../shared/database/sqlite/migrate.js';
import * as sqlServer from '../../shared/database/sqlserver/migrate.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { openDatabase } from '../support/database.js';
import { onBothEngines } from '../support/engines.js';
import { projectRoot } from '../support/folders.js';
import { image, inline } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';

it('never edits a released migration', () => {
  const digests = ({ migrations }) =>
    migrations.map(({ sql }) => createHash('sha256').update(sql).digest('hex').slice(0, 16));
  expect(digests(sqlServer)).toEqual([
    'a91c3dbde5e9ad53',
    '3806fd25e333055a',
    'a7764f2a006cf808',
    '961a8484aed1fce4',
  ]);
  expect(digests(sqlite)).toEqual([
    '7a77045591897695',
    'f0783ab8ee267986',
    '8b0f129ba16748e7',
    '050d08164efc5bb9',
  ]);
});

onBothEngines('migrations', (engine) => {
  let database;
  beforeAll(async () => (database = await openDatabase(engine)));
  afterAll(() => database.close());
  const command = (...args) => runCommand(args, { environment: database.environment });

  it('are safe when instances start together', async () => {
    const runs = await Promise.all([1, 2, 3].map(() => command('migrate')));
    expect(runs.map(({ code, stderr }) => [code, stderr])).toEqual(Array(3).fill([0, '']));
    expect(await database.count('Production.UnitMeasure')).toBe(12);
    expect(JSON.parse((await command('migrate', '--json')).stdout)).toEqual({ applied: [] });
  });

  it('print a script that leaves nothing to do', async () => {
    await database.dropAll();
    const { stdout } = await command('migrate', '--print', '--engine', engine);
    for (const batch of stdout.split(/^GO$/m).filter((text) => text.trim())) await database.sql(batch);
    expect(await command('doctor')).toMatchObject({ code: 0, stdout: expect.stringMatching(/ok +database/) });
  });

  it.runIf(engine === 'sqlserver')('are all that needs more than the documented grants', async () => {
    const grants = /```sql\n(GRANT.*?)```/s.exec(
      readFileSync(join(projectRoot, 'docs/database.md'), 'utf8'),
    )[1];
    const password = `Aa1-${randomUUID()}`;
    const login = `ingest_${Date.now()}`;
    await command('migrate');
    await database.sql(`CREATE LOGIN ${login} WITH PASSWORD = '${password}'`);
    await database.sql(`CREATE USER ${login} FOR LOGIN ${login}`);
    await database.sql(grants.replaceAll('catalog_ingest', login));
    const SQL_CONNECTION_STRING = `${database.environment.SQL_CONNECTION_STRING};User Id=${login};Password=${password}`;
    const server = await startServer({ environment: { SQL_CONNECTION_STRING } });
    try {
      const row = {
        name: 'Bell',
        listPrice: 1,
        category: 'A',
        model: 'M',
        location: 'Main',
        quantity: 1,
        photos: [inline(await image(1))],
      };
      const outcomes = [];
      for (const each of [row, { ...row, quantity: 2 }, { name: 'Bell', inventory: null, photos: null }]) {
        outcomes.push((await server.run(each, { query: '?mode=upsert' })).results[0].outcome);
      }
      expect(outcomes).toEqual(['inserted', 'updated', 'updated']);
      expect((await server.get('/api/reconciliations', { method: 'POST' })).problems).toEqual([]);
    } finally {
      await server.stop();
      await database.sql(
        grants.replaceAll('GRANT', 'REVOKE').replaceAll('TO catalog_ingest', `FROM ${login}`),
      );
      await database.sql(`DROP USER ${login}`);
      await database.sql(`DROP LOGIN ${login}`);
    }
  });

  it('leave existing Production tables as they are', async () => {
    await database.dropAll();
    await database.sql(
      `CREATE TABLE Production.UnitMeasure (UnitMeasureCode nchar(3) PRIMARY KEY, Name nvarchar(50), Extra int)`,
    );
    await database.sql(`INSERT INTO Production.UnitMeasure (UnitMeasureCode, Name) VALUES ('CM', 'Theirs')`);
    const catalog = await openCatalog(readDatabaseSettings(database.environment));
    const unitColumns = async () =>
      (await catalog.describe()).tables.find(({ name }) => name === 'UnitMeasure').columns;
    const before = await unitColumns();
    await catalog.ping();
    expect(await unitColumns()).toEqual(before);
    expect(
      await database.sql("SELECT Name AS name FROM Production.UnitMeasure WHERE UnitMeasureCode = 'CM'"),
    ).toEqual([{ name: 'Theirs' }]);
    expect(await database.count('Production.Product')).toBe(0);
    await catalog.close();
  });
});

import { createHash } from 'node:crypto';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openCatalog } from '../../shared/catalog/open-catalog.js';
import * as sqlite from '../../shared/catalog/sqlite/migrate.js';
import * as sqlServer from '../../shared/catalog/sqlserver/migrate.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { openDatabase } from '../support/database.js';
import { onBothEngines } from '../support/engines.js';
import { runCommand } from '../support/server.js';

it('never edits a released migration', () => {
  const digests = ({ migrations }) =>
    migrations.map(({ sql }) => createHash('sha256').update(sql).digest('hex').slice(0, 16));
  expect(digests(sqlServer)).toEqual(['PIN1', 'PIN2']);
  expect(digests(sqlite)).toEqual(['PIN3', 'PIN4']);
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

  it('leave existing Production tables as they are', async () => {
    await database.dropAll();
    await database.sql(
      `CREATE TABLE Production.UnitMeasure (UnitMeasureCode nchar(3) PRIMARY KEY, Name nvarchar(50), Extra int)`,
    );
    await database.sql(`INSERT INTO Production.UnitMeasure (UnitMeasureCode, Name) VALUES ('CM', 'Theirs')`);
    const catalog = await openCatalog(readDatabaseSettings(database.environment));
    const unitColumns = async () =>
      (await catalog.describe()).columns.filter(({ table }) => /^UnitMeasure$/i.test(table));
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

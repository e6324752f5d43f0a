import { expect, it } from 'vitest';
import { onBothEngines, onTsql } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { outcomesOf } from '../support/world.js';
import { byName } from './shop.js';

const names = ['Café', 'CAFÉ', 'cafe', 'Cafe'];

/** How many of the names are different, in one file, one at a time, and as lookups. */
async function countDifferent(world, type) {
  const tables = [
    `CREATE TABLE shop.Brand (BrandId int IDENTITY PRIMARY KEY, Name ${type} NOT NULL)`,
    `CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Name ${type} NULL, BrandId int NULL)`,
  ];
  await world.start(tables, {
    table: 'shop.Item',
    match: ['Name'],
    columns: { Name: 'name', BrandId: byName('Brand', 'Name', 'brand') },
  });
  const together = outcomesOf(await world.run(names.map((name) => ({ name }))));
  await world.sql('DELETE FROM shop.Item');
  const apart = [];
  for (const name of names) apart.push(...outcomesOf(await world.run({ name })));
  expect(apart).toEqual(together);
  await world.run(names.map((brand) => ({ brand })));
  return [together.filter((outcome) => outcome === 'inserted').length, await world.count('shop.Brand')];
}

onTsql("a column's own collation", (engine) => {
  const world = useMappedWorld(engine);

  it.each([
    ['nvarchar(20) COLLATE Latin1_General_CI_AS', 2],
    ['nvarchar(20) COLLATE Latin1_General_CI_AI', 1],
    ['varchar(20) COLLATE French_CI_AI', 1],
    ['nvarchar(20) COLLATE Latin1_General_CS_AS', 4],
    ['varchar(20) COLLATE Latin1_General_BIN2', 4],
  ])('decides what is a duplicate: %s', async (type, count) => {
    expect(await countDifferent(world, type)).toEqual([count, count]);
  });

  it('refuses text that its code page cannot hold', async () => {
    await world.start(['CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Name char(10) NOT NULL)'], {
      table: 'shop.Item',
      columns: { Name: 'name' },
    });
    const status = await world.run(['Łódź', 'Cafe\u0301 €', '自転車'].map((name) => ({ name })));
    expect(outcomesOf(status)).toEqual(['rejected:unstorable_text', 'inserted', 'rejected:unstorable_text']);
    expect(await world.products()).toMatchObject([{ name: 'Café €' }]);
  });
});

onBothEngines('a column that tells letter case apart', (engine) => {
  const world = useMappedWorld(engine);

  it.runIf(engine === 'sqlite').each([
    ['TEXT', 4],
    ['TEXT COLLATE NOCASE', 3],
  ])('decides what is a duplicate: %s', async (type, count) => {
    expect(await countDifferent(world, type)).toEqual([count, count]);
  });

  it('is still searched in any case', async () => {
    await countDifferent(world, 'nvarchar(20) COLLATE Latin1_General_CS_AS');
    expect((await world.products({ search: 'aFé' })).map(({ name }) => name)).toEqual(['Café', 'CAFÉ']);
  });
});

onBothEngines('a text of any length', (engine) => {
  const world = useMappedWorld(engine);

  it('is stored, guarded and changed whole', async () => {
    const table =
      'CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Name nvarchar(9) NOT NULL, Body nvarchar(max) NULL)';
    await world.start([table], {
      table: 'shop.Item',
      match: ['Name'],
      columns: { Name: 'name', Body: 'body' },
    });
    for (const bodies of [
      ['a😀"\n'.repeat(3000) + 'z', 'short', null],
      ['x'.repeat(4001), null, 'é'.repeat(32_767)],
    ]) {
      await world.upsert(bodies.map((body, index) => ({ name: `N${index}`, body })));
      expect(await world.rows('SELECT Body AS body FROM shop.Item ORDER BY Name')).toEqual(
        bodies.map((body) => ({ body })),
      );
    }
  });
});

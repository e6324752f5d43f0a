import { beforeEach, expect, it, vi } from 'vitest';
import { schemaFindings } from '../../shared/database/schema-rules.js';
import { retryImport } from '../../shared/imports/cancel-and-retry.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline, products } from '../support/samples.js';
import { outcomesOf } from '../support/world.js';
import { shopMapping, shopTables } from './shop.js';

onBothEngines("a user's own tables", (engine) => {
  const world = useMappedWorld(engine);
  beforeEach(() => world.start(shopTables, shopMapping, { CHUNK_ROWS: '5' }));
  const bell = { productNumber: 'B', name: 'Bell', listPrice: 5 };
  const count = (table) => world.count(`shop.${table}`);

  function beforeNextWrite(statement) {
    const { write } = world.catalog;
    return vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...args) => {
      await world.sql(statement);
      return write(...args);
    });
  }

  it('take a whole product, report its keys, and know it again', async () => {
    const bytes = [await image(1), await image(2)];
    const row = {
      ...bell,
      name: 'Große Glocke',
      status: 'LIVE',
      brand: 'Ding',
      category: 'Parts>Bells > Brass',
      tags: ['loud', 'shiny', 'LOUD'],
      inventory: [
        { location: 'south', quantity: 2 },
        { location: 'North', quantity: 1 },
      ],
      photos: bytes.map((each, index) => inline(each, `${index}.png`)),
    };
    const [result] = (await world.run(row)).results;
    const { productId, photoIds, childIds } = result;

    expect(
      await world.rows(
        `SELECT TenantId AS tenant, State AS state, Slug AS slug, Note AS note FROM shop.Item WHERE ItemId = ${productId}`,
      ),
    ).toEqual([{ tenant: 7, state: 1, slug: 'grosse-glocke', note: 'none' }]);
    expect(await world.rows('SELECT StockId AS id FROM shop.Stock ORDER BY Quantity DESC')).toEqual(
      childIds.inventory.map((id) => ({ id })),
    );
    expect(await world.rows('SELECT ImageId AS id FROM shop.ItemImage ORDER BY Position')).toEqual(
      photoIds.map((id) => ({ id })),
    );
    expect((await world.photo(photoIds[1])).bytes).toEqual(bytes[1]);
    expect(await world.product('b')).toMatchObject({
      listPrice: '5.00',
      status: 'live',
      category: 'Parts > Bells > Brass',
      tags: ['loud', 'shiny'],
    });
    expect((await world.upsert(row)).results).toEqual([{ ...result, outcome: 'unchanged' }]);
    for (const format of ['csv', 'ndjson'])
      expect(new Set(outcomesOf(await world.upsert(await world.export({ format, versions: true }))))).toEqual(
        new Set(['unchanged']),
      );
    expect(await world.database.tables()).not.toContain('Production.UnitMeasure');
  });

  it('are read from a table by field, column or alias, with further rows for stock', async () => {
    await world.sql("INSERT INTO shop.Brand (Name) VALUES ('Ding')");
    const file =
      'Sku,Title,RRP,BrandId,tags,Note,location,qty\nA,Bell,1,1,x|y,,North,1\nA,,,,,,South,2\nB,Horn,2,9,,,,\nC,Lamp,3,,,Mine,Nort,1\nD,Pump,3,,,Mine,,';
    const status = await world.run(file);
    expect(outcomesOf(status)).toEqual([
      'inserted',
      'inserted',
      'rejected:not_found',
      'rejected:not_found',
      'inserted',
    ]);
    expect(status.results[3].errors[0].message).toMatch(/nearest are "North"/);
    expect(await world.products()).toMatchObject([
      { brand: 'Ding', tags: ['x', 'y'], note: 'none', inventory: [{ quantity: 1 }, { quantity: 2 }] },
      { note: 'Mine' },
    ]);
  });

  it('have their lists replaced or merged, and keep the rows that stay', async () => {
    const [one, two, three] = await Promise.all(
      [1, 2, 3].map(async (n) => inline(await image(n), `${n}.png`)),
    );
    const inventory = [{ location: 'North', quantity: 1 }];
    const [before] = (await world.run({ ...bell, tags: ['a', 'b'], inventory, photos: [one, two] })).results;
    const [after] = (
      await world.upsert({
        productNumber: 'B',
        tags: 'b|c',
        location: 'South',
        quantity: 2,
        photos: [one, three],
      })
    ).results;
    expect(await world.product('B')).toMatchObject({
      tags: ['b', 'c'],
      inventory: [...inventory, { location: 'South', quantity: 2 }],
      photos: [{ photoId: before.photoIds[0] }, { photoId: after.photoIds[1], fileName: '3.png' }],
    });
    await world.upsert({ productNumber: 'B', tags: [], inventory: null, photos: null });
    expect(await Promise.all(['ItemTag', 'Stock', 'ItemImage'].map(count))).toEqual([0, 0, 0]);
  });

  it('find a level of a tree by its name alone, where only one has it', async () => {
    const paths = ['Men > Shoes', 'Shoes', 'Women > Shoes', 'shoes', 'women', 'Hats'];
    const status = await world.run(products(6, 'P', (index) => ({ category: paths[index] })));
    expect(outcomesOf(status)[3]).toBe('rejected:ambiguous');
    expect((await world.products()).map(({ category }) => category)).toEqual([
      'Men > Shoes',
      'Men > Shoes',
      'Women > Shoes',
      'Women',
      'Hats',
    ]);
    expect(await count('Category')).toBe(5);
  });

  it('give each new row a slug of its own', async () => {
    for (const names of [
      ['Bell', 'Bell!'],
      ['Bell?', '(Bell)', '???'],
    ])
      await world.run(names.map((name) => ({ name, listPrice: 1 })));
    const stored = await world.rows('SELECT Slug AS slug FROM shop.Item ORDER BY ItemId');
    expect(stored.map(({ slug }) => slug)).toEqual(['bell', 'bell-2', 'bell-3', 'bell-4']);
  });

  it('store each name once when imports race', async () => {
    const shared = (index) => ({ brand: `B${index % 2}`, category: `C > S${index % 3}`, tags: ['t'] });
    const ids = await Promise.all([1, 2, 3].map(() => world.submit(products(10, 'P', shared))));
    const outcomes = [];
    for (const id of ids) outcomes.push(...outcomesOf(await world.finish(id)));
    expect(outcomes.sort()).toEqual([...Array(10).fill('inserted'), ...Array(20).fill('rejected:duplicate')]);
    expect(await Promise.all(['Item', 'Brand', 'Category', 'Tag'].map(count))).toEqual([10, 2, 4, 1]);
  });

  const insertItem = (tenant, sku, title) =>
    `INSERT INTO shop.Item (TenantId, Sku, Title, Price, State, Slug, ChangedAt) VALUES (${tenant}, '${sku}', '${title}', 1, 0, '', '2020-01-01')`;

  it('are looked at again inside the transaction', async () => {
    beforeNextWrite(`${insertItem(7, 'b', 'Theirs')}; INSERT INTO shop.Brand (Name) VALUES ('DING')`);
    const status = await world.run([bell, { name: 'Horn', listPrice: 1, brand: 'Ding' }]);
    expect(outcomesOf(status)).toEqual(['rejected:duplicate', 'inserted']);
    expect(await count('Brand')).toBe(1);
  });

  it('refuse to choose between two products, and see none of another tenant', async () => {
    for (const [tenant, sku] of [
      [7, 'X'],
      [7, 'Y'],
      [8, 'Z'],
    ])
      await world.sql(insertItem(tenant, sku, 'Cap'));
    const status = await world.upsert([
      { name: 'Cap', listPrice: 2 },
      { productNumber: 'Y', name: 'Cap', listPrice: 2 },
      { productNumber: 'Z', name: 'Hat', listPrice: 2 },
    ]);
    expect(outcomesOf(status)).toEqual(['rejected:ambiguous', 'updated', 'inserted']);
    expect(status.results[0].errors[0].message).toContain('1 and 2');
    expect(await world.products()).toHaveLength(3);
  });

  it('guard only what an update rests on', async () => {
    await world.run(bell);
    const write = beforeNextWrite('UPDATE shop.Item SET Views = Views + 1');
    await world.upsert({ productNumber: 'B', listPrice: 6 });
    expect([write.mock.calls.length, await world.product('B')]).toMatchObject([
      1,
      { listPrice: '6.00', views: 1 },
    ]);

    const { version } = await world.product('B');
    beforeNextWrite('UPDATE shop.Item SET Views = Views + 1');
    expect(outcomesOf(await world.upsert({ productNumber: 'B', listPrice: 7, version }))).toEqual([
      'rejected:conflict',
    ]);
  });

  it('keep the order of upserts, also when the later one creates the product', async () => {
    const messages = [];
    for (const listPrice of [1, 2]) {
      await world.submit({ ...bell, listPrice, tags: [`t${listPrice}`] }, { mode: 'upsert' });
      messages.unshift(...(await world.take()));
    }
    for (const message of messages) await world.deliver(message);
    expect(await world.product('B')).toMatchObject({ listPrice: '2.00', tags: ['t2'] });
    expect(await count('Tag')).toBe(1);
  });

  it('name the constraint that refuses a row, and keep nothing of that row', async () => {
    const status = await world.run([{ ...bell, listPrice: 6000, brand: 'Dear' }, ...products(1)]);
    expect(outcomesOf(status)).toEqual(['rejected:database_rule', 'inserted']);
    expect(status.results[0].errors[0].message).toMatch(/CK_Item_Price/i);
    expect(await count('Brand')).toBe(0);
  });

  it.each([
    [
      'Name',
      'ALTER TABLE shop.Brand DROP COLUMN Name',
      "ALTER TABLE shop.Brand ADD Name nvarchar(40) NOT NULL DEFAULT ''",
    ],
    ['Owner', 'ALTER TABLE shop.Brand ADD Owner int NOT NULL', 'ALTER TABLE shop.Brand DROP COLUMN Owner'],
  ])('fail rows while the column %s does not fit, and take them on a retry', async (column, change, mend) => {
    await world.model();
    await world.sql(change);
    expect((await reconcile(world.services, 'request', world.log)).problems).toEqual([
      expect.stringContaining('mapping'),
    ]);
    const { correlationId, results } = await world.run({ ...bell, brand: 'Ding' });
    expect(results).toMatchObject([
      {
        outcome: 'failed',
        errors: [{ code: 'schema_changed', message: expect.stringContaining(`Brand.${column}`) }],
      },
    ]);
    await world.sql(mend);
    await retryImport(world.services, correlationId, world.log);
    expect(outcomesOf(await world.finish(correlationId))).toEqual(['inserted']);
  });

  it('are not needed to accept an upload, except at the very first', async () => {
    let bringBack = await world.takeDatabaseDown();
    await expect(world.submit(bell)).rejects.toMatchObject({ status: 503 });
    bringBack();
    await world.model();

    bringBack = await world.takeDatabaseDown();
    await world.restart();
    const id = await world.submit(bell);
    bringBack();
    expect(outcomesOf(await world.finish(id))).toEqual(['inserted']);
  });

  it('are written by the mapping that accepted the import', async () => {
    const id = await world.submit({ ...bell, note: 'Mine' });
    const columns = { ...shopMapping.columns, Note: { value: 'Fixed' } };
    await world.restart({ format: 1, ...shopMapping, columns });
    await world.finish(id);
    await world.run({ name: 'Horn', listPrice: 1, note: 'Mine' });
    expect(await world.rows('SELECT Note AS note FROM shop.Item ORDER BY ItemId')).toEqual([
      { note: 'Mine' },
      { note: 'Fixed' },
    ]);
  });

  it('get a suggestion for each index that they lack', async () => {
    const findings = schemaFindings(await world.catalog.describe(), await world.model());
    expect(new Set(findings.map(({ severity, code }) => `${severity} ${code}`))).toEqual(
      new Set(['warning no_unique_index']),
    );
    for (const { remedy } of findings) await world.sql(remedy);
    expect(schemaFindings(await world.catalog.describe(), await world.services.mappings.refresh())).toEqual(
      [],
    );
  });
});

import { expect, it, vi } from 'vitest';
import { shopMapping, shopTables } from '../mapping/shop.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline, products } from '../support/samples.js';
import { tableContents } from '../support/table-contents.js';
import { outcomesOf } from '../support/world.js';
import { oddMapping, oddTables } from './odd-shop.js';

const orderLines =
  'CREATE TABLE shop.OrderLine (LineId int PRIMARY KEY, ItemId int REFERENCES shop.Item (ItemId) ON DELETE CASCADE)';

onBothEngines('an undo, after others have been at work,', (engine) => {
  const world = useMappedWorld(engine);
  const start = (...more) => world.start([...shopTables, ...more], shopMapping);
  const prices = async () => (await world.products()).map(({ listPrice }) => listPrice);

  it('leaves a field that an import or plain SQL has changed, and minds no other field', async () => {
    await start();
    await world.run(products(4, 'P', () => ({ listPrice: 1 })));
    const wrong = await world.upsert(products(4, 'P', () => ({ listPrice: 100 })));
    await world.upsert({ productNumber: 'P-0', listPrice: 2 });
    await world.sql("UPDATE shop.Item SET Price = 3 WHERE Sku = 'P-1'");
    await world.sql("UPDATE shop.Item SET Note = 'kept' WHERE Sku = 'P-2'");
    await world.sql("UPDATE shop.Item SET Price = 1 WHERE Sku = 'P-3'");

    const outcomes = ['rejected:conflict', 'rejected:conflict', 'updated', 'unchanged'];
    expect(outcomesOf(await world.undo(wrong, { dryRun: true }))).toEqual(outcomes);
    expect(await prices()).toEqual(['2.00', '3.00', '100.00', '1.00']);
    const undone = await world.undo(wrong);
    expect(outcomesOf(undone)).toEqual(outcomes);
    expect(undone.results[0].errors[0].field).toBe('listPrice');
    expect(undone.results[2].changes).toEqual([{ field: 'listPrice', from: '100.00', to: '1.00' }]);
    expect(await prices()).toEqual(['2.00', '3.00', '1.00', '1.00']);
    expect((await world.product('P-2')).note).toBe('kept');
  });

  it('leaves a field that is changed between its plan and its write', async () => {
    await start();
    await world.run(products(1));
    const wrong = await world.upsert({ productNumber: 'P-0', listPrice: 100 });
    const write = world.catalog.write.bind(world.catalog);
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...plan) => {
      await world.sql('UPDATE shop.Item SET Price = 3');
      return write(...plan);
    });
    expect(outcomesOf(await world.undo(wrong))).toEqual(['rejected:conflict']);
    expect(await prices()).toEqual(['3.00']);
  });

  it('keeps an inserted product that was edited, given stock or ordered, until that is mended', async () => {
    await start(orderLines, 'ALTER TABLE shop.Item ADD Unmapped int NULL');
    const first = await world.run(products(5));
    await world.sql('UPDATE shop.Item SET Price = 9 WHERE ItemId = 1');
    await world.sql('UPDATE shop.Item SET Unmapped = 9 WHERE ItemId = 2');
    await world.upsert({ productNumber: 'P-2', location: 'North', quantity: 1 });
    await world.sql('INSERT INTO shop.OrderLine VALUES (1, 4)');

    const undone = await world.undo(first);
    expect(outcomesOf(undone)).toEqual([...Array(3).fill('rejected:conflict'), 'rejected:in_use', 'deleted']);
    expect(await world.count('shop.OrderLine')).toBe(1);

    await world.sql('DELETE FROM shop.OrderLine');
    expect((await world.undo(first)).correlationId).toBe(undone.correlationId);
    expect(outcomesOf(await world.undo(first, { again: true })).slice(3)).toEqual(['deleted', 'unchanged']);
  });

  it('does not bring back a product or a number that another has taken', async () => {
    await start();
    await world.run(products(2));
    const deleted = await world.delete({ productNumber: 'P-0' });
    const renamed = await world.upsert({ productId: 2, productNumber: 'Other' }, { match: 'productId' });
    await world.run(products(2, 'P', (index) => ({ name: `Newcomer ${index}` })));
    const before = await tableContents(world.database);
    for (const first of [deleted, renamed])
      expect(outcomesOf(await world.undo(first))).toEqual(['rejected:conflict']);
    expect(await tableContents(world.database)).toEqual(before);
  });

  it('does not point a product at a lookup row that is gone', async () => {
    await start();
    await world.run(products(1, 'P', () => ({ brand: 'Old' })));
    const first = await world.upsert({ productNumber: 'P-0', brand: 'New' });
    await world.sql("DELETE FROM shop.Brand WHERE Name = 'Old'");
    expect(outcomesOf(await world.undo(first))).toEqual(['rejected:conflict']);
    expect((await world.product('P-0')).brand).toBe('New');
  });

  it('removes the lookup rows that the import made, but for those in use', async () => {
    await start();
    await world.run({ name: 'Old', listPrice: 1, brand: 'Old', category: 'Parts' });
    await world.sql("INSERT INTO shop.Brand (Name) VALUES ('Unused')");
    const junk = await world.run(
      products(30, 'P', (index) => ({ brand: `B${index}`, category: `Parts > C${index} > D` })),
    );
    await world.upsert({ name: 'Old', brand: 'B3', category: 'Parts > C4' });

    expect((await world.undo(junk)).counts.deleted).toBe(30);
    const names = async (table) =>
      (await world.rows(`SELECT Name FROM shop.${table}`)).map(({ Name }) => Name);
    expect((await names('Brand')).sort()).toEqual(['B3', 'Old', 'Unused']);
    expect((await names('Category')).sort()).toEqual(['C4', 'Parts']);
  });

  it('gives a new key where the old one is taken, and follows it in the undos of earlier imports', async () => {
    await world.start(oddTables, oddMapping);
    const more = { color: 'Red', tags: ['a'], photos: [inline(await image(1))] };
    const inserted = await world.run(products(1, 'P', () => more));
    const repriced = await world.upsert({ productNumber: 'P-0', listPrice: 7 });
    const deleted = await world.delete({ productNumber: 'P-0' });
    const [{ productId: taken }] = (await world.run(products(1, 'Q', () => ({ color: 'Blue' })))).results;
    expect(taken).toBe(inserted.results[0].productId);

    const back = await world.undo(deleted);
    expect(back.results).toMatchObject([
      { outcome: 'inserted', productId: taken + 1, warnings: [{ code: 'new_key' }] },
    ]);
    expect(back.warnings).toEqual([expect.stringContaining('new ID')]);
    expect(await world.product('P-0')).toMatchObject({ color: 'Red', tags: ['a'], listPrice: '7.0000' });
    expect((await world.undo(repriced)).results).toMatchObject([
      { outcome: 'updated', productId: taken + 1 },
    ]);
    expect(outcomesOf(await world.undo(inserted))).toEqual(['deleted']);
    expect((await world.products()).map(({ productNumber }) => productNumber)).toEqual(['Q-0']);
  });
});

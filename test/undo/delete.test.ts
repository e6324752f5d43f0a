import { expect, it, vi } from 'vitest';
import { takeIntakeMessage } from '../../shared/imports/accept/intake.js';
import { shopMapping, shopTables } from '../mapping/shop.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline, products } from '../support/samples.js';
import { tableContents } from '../support/table-contents.js';
import { outcomesOf, useWorld } from '../support/world.js';

const bell = { productNumber: 'A', name: 'Bell', listPrice: 1 };
const named = (...numbers) => numbers.map((productNumber) => ({ productNumber }));

onBothEngines('a delete', (engine) => {
  const world = useWorld(engine);

  it('takes the rows that belong to the product, and leaves lookups and shared photos', async () => {
    const more = { category: 'Parts', location: 'Main', quantity: 1, photos: [inline(await image(1))] };
    const { results } = await world.run([{ ...bell, ...more }, ...products(1, 'P', () => more)]);
    const before = await tableContents(world.database);
    const rows = [...named('a', 'unknown'), { color: 'Red' }];
    const outcomes = ['deleted', 'unchanged', 'rejected:required'];

    expect(outcomesOf(await world.delete(rows, { dryRun: true }))).toEqual(outcomes);
    expect(await tableContents(world.database)).toEqual(before);
    const status = await world.delete(rows);
    expect(outcomesOf(status)).toEqual(outcomes);
    expect(status).toMatchObject({ mode: 'delete', counts: { total: 3, deleted: 1 } });
    expect(status.results[0]).toMatchObject({ productId: results[0].productId, productNumber: 'A' });
    const tables = ['Product', 'ProductInventory', 'ProductProductPhoto', 'ProductPhoto', 'ProductCategory'];
    for (const table of tables) expect(await world.count(table), table).toBe(1);
  });

  it('spares a product that has changed since it was read', async () => {
    await world.run(bell);
    const { version } = await world.product('A');
    await world.sql("UPDATE Production.Product SET Color = 'Red'");
    expect(outcomesOf(await world.delete({ ...bell, version }))).toEqual(['rejected:conflict']);
    const current = (await world.product('A')).version;
    expect(outcomesOf(await world.delete({ ...bell, version: current }))).toEqual(['deleted']);
  });

  it('runs once, however often its message comes', async () => {
    await world.run(bell);
    const id = await world.submit(named('A'), { mode: 'delete' });
    const [message] = await world.take();
    await Promise.all([world.deliver(message), world.deliver(message)]);
    await world.run(bell);
    await world.deliver(message);
    expect(outcomesOf(await world.status(id))).toEqual(['deleted']);
    expect(await world.count('Product')).toBe(1);
  });

  it.each([
    ['that was there', [bell]],
    ['that was yet to come', products(1)],
  ])('is not undone by an earlier upsert that runs late, of a product %s', async (_title, stored) => {
    await world.run(stored);
    const late = await world.submit(bell, { mode: 'upsert' });
    const [message] = await world.take();
    await world.delete(named('A'));
    await world.deliver(message);
    expect((await world.status(late)).results).toMatchObject([
      { outcome: 'unchanged', warnings: [{ code: 'superseded' }] },
    ]);
    expect(await world.product('A')).toBeUndefined();
    expect(outcomesOf(await world.upsert(bell))).toEqual(['inserted']);
  });

  it.each([
    ['set', [bell], 'upsert'],
    ['inserted', products(1), 'insert'],
  ])('spares, when it runs late, a product that a later import has %s', async (_title, stored, mode) => {
    await world.run(stored);
    const late = await world.submit(named('A'), { mode: 'delete' });
    const [message] = await world.take();
    await world.run({ ...bell, listPrice: 2 }, { mode });
    await world.deliver(message);
    expect((await world.status(late)).results).toMatchObject([
      { outcome: 'unchanged', warnings: [{ code: 'superseded' }] },
    ]);
    expect((await world.product('A')).listPrice).toBe('2.0000');
  });

  it('comes from the queue, and finds its product by ID', async () => {
    const [{ productId }] = (await world.run(bell)).results;
    const message = { correlationId: 'gone', mode: 'delete', match: 'productId', products: [{ productId }] };
    await world.deliver(JSON.stringify(message), { handler: takeIntakeMessage });
    expect(outcomesOf(await world.finish('gone'))).toEqual(['deleted']);
  });
});

onBothEngines('an upsert that matches by ID', (engine) => {
  const world = useWorld(engine);

  it('corrects a product number, and takes none that is in use', async () => {
    const [first, second] = (await world.run(products(3))).results.map(({ productId }) => productId);
    const file = `productId,sku\n${first},Right\n${second},P-2\n999999,New\nx,New 2\n,P-0`;
    const status = await world.upsert(file, { match: 'productId' });
    expect(outcomesOf(status)).toEqual([
      'updated',
      'rejected:duplicate',
      'rejected:not_found',
      'rejected:invalid',
      'rejected:required',
    ]);
    expect(status.results[0].changes).toEqual([{ field: 'productNumber', from: 'P-0', to: 'Right' }]);
    await world.undo(status);
    expect((await world.product('P-0')).productId).toBe(first);
  });

  it('is refused as an insert', async () => {
    await expect(world.submit(bell, { match: 'productId' })).rejects.toMatchObject({ code: 'bad_option' });
  });
});

onBothEngines('a delete of a product that others refer to', (engine) => {
  const world = useMappedWorld(engine);
  const orderLines = (rule, target = 'shop.Item (ItemId)') =>
    `CREATE TABLE shop.OrderLine (LineId int PRIMARY KEY, Ref int NULL REFERENCES ${target} ON DELETE ${rule})`;

  async function start(...more) {
    await world.start([...shopTables, ...more], shopMapping);
    const { results } = await world.run(products(2, 'P', () => ({ location: 'North', quantity: 1 })));
    return results[0];
  }

  it.each(['NO ACTION', 'CASCADE', 'SET NULL'])('is rejected, with ON DELETE %s', async (rule) => {
    const { productId } = await start(orderLines(rule));
    await world.sql(`INSERT INTO shop.OrderLine VALUES (1, ${productId})`);
    for (const dryRun of [true, false]) {
      const status = await world.delete(named('P-0', 'P-1'), { dryRun });
      expect(outcomesOf(status)).toEqual(['rejected:in_use', 'deleted']);
      expect(status.results[0].errors[0].message).toContain('OrderLine');
    }
    expect(await world.rows('SELECT Ref FROM shop.OrderLine')).toEqual([{ Ref: productId }]);
    expect(await world.count('shop.Stock')).toBe(1);
  });

  it('is rejected where they refer to one of its own rows', async () => {
    const { childIds } = await start(orderLines('CASCADE', 'shop.Stock (StockId)'));
    await world.sql(`INSERT INTO shop.OrderLine VALUES (1, ${childIds.inventory[0]})`);
    expect(outcomesOf(await world.delete(named('P-0')))).toEqual(['rejected:in_use']);
    expect(await world.count('shop.OrderLine')).toBe(1);
  });

  it('is rejected where their table is newer than the service', async () => {
    const { productId } = await start();
    await world.delete(named('P-1'));
    await world.sql(orderLines('CASCADE'));
    await world.sql(`INSERT INTO shop.OrderLine VALUES (1, ${productId})`);
    expect(outcomesOf(await world.delete(named('P-0')))).toEqual(['rejected:in_use']);
  });

  it('is rejected where the order comes between the plan and the write', async () => {
    const { productId } = await start(orderLines('CASCADE'));
    const write = world.catalog.write.bind(world.catalog);
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...plan) => {
      await world.sql(`INSERT INTO shop.OrderLine VALUES (1, ${productId})`);
      return write(...plan);
    });
    expect(outcomesOf(await world.delete(named('P-0', 'P-1')))).toEqual(['rejected:in_use', 'deleted']);
    expect(await world.count('shop.OrderLine')).toBe(1);
  });

  it('goes through, and can be undone, where they go with it in a circle', async () => {
    await start('ALTER TABLE shop.Item ADD TwinId int NULL REFERENCES shop.Item (ItemId)');
    await world.sql('UPDATE shop.Item SET TwinId = 3 - ItemId');
    const before = await tableContents(world.database, ['Item.ChangedAt']);
    expect(outcomesOf(await world.delete(named('P-0')))).toEqual(['rejected:in_use']);
    const status = await world.delete(named('P-0', 'P-1'));
    expect(outcomesOf(status)).toEqual(['deleted', 'deleted']);
    await world.undo(status);
    expect(await tableContents(world.database, ['Item.ChangedAt'])).toEqual(before);
  });

  it("does not see another tenant's product", async () => {
    const { productId } = await start();
    await world.sql(`UPDATE shop.Item SET TenantId = 8 WHERE ItemId = ${productId}`);
    expect(outcomesOf(await world.delete(named('P-0')))).toEqual(['unchanged']);
    expect(outcomesOf(await world.delete({ productId }, { match: 'productId' }))).toEqual(['unchanged']);
    expect(await world.count('shop.Item')).toBe(2);
  });
});

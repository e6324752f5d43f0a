import { describe, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { outcomesOf, useWorld } from '../support/world.js';

const oneRowEach = { CHUNK_ROWS: '1', IMPORT_LANES: '4' };
const catalog = 'sku,name,price\nA,Bell,1\nB,Horn,2\nC,Lamp,3';

async function lanesOf(world, upload, options = {}) {
  return (await world.manifest(await world.submit(upload, { mode: 'upsert', ...options }))).lanes;
}

onBothEngines('an upsert in several lanes', (engine) => {
  const world = useWorld(engine, oneRowEach);

  it('gives the same results when its chunks run from the last to the first, and can be undone', async () => {
    const ids = (await world.run(catalog)).results.map(({ productId }) => productId);
    const id = await world.submit('sku,price,model\nA,1.5,Classic\nB,2,\nC,3.5,Classic', { mode: 'upsert' });
    const messages = (await world.take()).sort((a, b) => JSON.parse(b).chunk - JSON.parse(a).chunk);
    expect(messages).toHaveLength(3);
    for (const message of messages) await world.deliver(message);

    const status = await world.finish(id);
    expect(outcomesOf(status)).toEqual(['updated', 'unchanged', 'updated']);
    expect(status.results.map(({ productId }) => productId)).toEqual(ids);
    expect(await world.count('ProductModel')).toBe(1);

    await world.undo(status);
    expect((await world.products()).map(({ listPrice }) => listPrice).sort()).toEqual([
      '1.0000',
      '2.0000',
      '3.0000',
    ]);
    expect(await world.count('ProductModel')).toBe(0);
  });

  it('still keeps an earlier import from overwriting it, also where it changed nothing', async () => {
    await world.run(catalog);
    const earlier = await world.submit('sku,price\nA,7\nB,7', { mode: 'upsert' });
    const heldBack = await world.take();
    await world.upsert('sku,price\nA,1\nB,4');
    for (const message of heldBack) await world.deliver(message);
    expect(outcomesOf(await world.finish(earlier))).toEqual(['unchanged', 'unchanged']);
    expect([(await world.product('A')).listPrice, (await world.product('B')).listPrice]).toEqual([
      '1.0000',
      '4.0000',
    ]);
  });

  it('is not used where two rows can find one product, and the first of them counts', async () => {
    await world.run(catalog);
    const status = await world.upsert('sku,name,price\nA,,5\n,Bell,6');
    expect(outcomesOf(status)).toEqual(['updated', 'rejected:duplicate']);
    expect((await world.product('A')).listPrice).toBe('5.0000');
  });
});

describe('the lanes of an upsert into the built-in tables', () => {
  const world = useWorld('sqlite', { ...oneRowEach, CHUNK_ROWS: '2' });

  it.each([
    ['prices', 'sku,price\nA,1\nB,2', 4],
    ['prices by name', 'name,price\nBell,1\nHorn,2', 4],
    ['stock, product by product', 'sku,location,qty\nA,Main,1\nA,Back,2\nB,Main,3', 4],
    ['stock, location by location', 'sku,location,qty\nA,Main,1\nB,Main,3\nA,Back,2', 1],
    ['names, which one product may give up for another', 'sku,name\nA,Horn\nB,Bell', 1],
    ['a subcategory that only one row places', 'sku,category,subcategory\nA,Parts,Bells\nB,,Bells', 1],
    ['numbers that a collation might take for one', 'sku,price\nAA,1\nÅ,2', 1],
  ])('%s', async (_what, file, lanes) => {
    expect(await lanesOf(world, file)).toBe(lanes);
  });

  it('by ID, unless numbers change', async () => {
    expect(await lanesOf(world, 'productId,price\n1,1\n2,2', { match: 'productId' })).toBe(4);
    expect(await lanesOf(world, 'productId,sku\n1,B\n2,A', { match: 'productId' })).toBe(1);
  });

  it('are never those of a delete', async () => {
    expect(await lanesOf(world, 'sku\nA\nB', { mode: 'delete' })).toBe(1);
  });
});

describe("the lanes of an upsert into a user's tables", () => {
  const world = useMappedWorld('sqlite');
  const tables = [
    `CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Sku nvarchar(20) NOT NULL, Price money NULL,
      Aisle int NULL, Place int NULL, UNIQUE (Aisle, Place))`,
    `CREATE TABLE shop.Variant (ItemId int NOT NULL REFERENCES shop.Item (Id), Size nvarchar(5) NOT NULL,
      Stock int NULL, Barcode nvarchar(13) NULL UNIQUE, PRIMARY KEY (ItemId, Size))`,
  ];
  const variants = { Size: 'size', Stock: 'stock', Barcode: 'barcode' };
  const mapping = {
    table: 'Item',
    match: ['Sku'],
    columns: { Sku: 'productNumber', Price: 'listPrice', Aisle: 'aisle', Place: 'place' },
    children: [{ table: 'Variant', via: 'ItemId', each: 'variants', match: ['Size'], columns: variants }],
  };

  it.each([
    [{ listPrice: 1 }, 4],
    [{ variants: [{ size: 'M', stock: 1 }] }, 4],
    [{ place: 3 }, 1],
    [{ variants: [{ size: 'M', barcode: '4001' }] }, 1],
  ])('go by the unique indexes that %j touches', async (values, lanes) => {
    await world.start(tables, mapping, oneRowEach);
    expect(await lanesOf(world, [{ productNumber: 'A' }, { productNumber: 'B', ...values }])).toBe(lanes);
  });
});

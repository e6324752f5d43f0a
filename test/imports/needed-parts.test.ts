import { expect, it, vi } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { outcomesOf, useWorld } from '../support/world.js';

const bell = {
  productNumber: 'A',
  name: 'Bell',
  listPrice: 10,
  color: 'Red',
  category: 'Parts',
  subcategory: 'Bells',
  sellStartDate: '2025-03-01',
  inventory: [{ location: 'Main', quantity: 2 }],
};

onBothEngines('what an upsert reads of a stored product', (engine) => {
  const world = useWorld(engine);

  async function upsertBell(values) {
    const find = vi.spyOn(world.catalog, 'find');
    const status = await world.upsert([{ productNumber: 'A', ...values }]);
    const finds = find.mock.calls
      .flatMap(([asked]) => asked)
      .filter(({ table }) => table.schema !== 'ingest');
    const ofProduct = finds.filter(({ table }) => table.name === 'Product').flatMap(({ select }) => select);
    return {
      status,
      tables: [...new Set(finds.map(({ table }) => table.name))],
      columns: [...new Set(ofProduct.map(({ column }) => column.name))].sort(),
    };
  }

  it('is, for a price, that and what finds and names the product', async () => {
    const [inserted] = (await world.run(bell)).results;
    const { status, tables, columns } = await upsertBell({ listPrice: 12 });
    expect(columns).toEqual(['ListPrice', 'Name', 'ProductID', 'ProductNumber', 'rowguid']);
    expect(tables).toEqual(['Product', 'ProductProductPhoto']);
    expect(status.results[0]).toMatchObject({
      productId: inserted.productId,
      rowguid: inserted.rowguid,
      changes: [{ field: 'listPrice', from: '10.0000', to: '12.0000' }],
    });
  });

  it('is all of it for a row with a version', async () => {
    await world.run(bell);
    const { status, tables } = await upsertBell({
      listPrice: 12,
      version: (await world.product('A')).version,
    });
    expect(tables).toEqual(expect.arrayContaining(['ProductInventory', 'ProductSubcategory']));
    expect(outcomesOf(status)).toEqual(['updated']);
  });

  it('takes in the other date of a rule', async () => {
    await world.run(bell);
    expect(outcomesOf((await upsertBell({ sellEndDate: '2025-02-01' })).status)).toEqual([
      'rejected:before_start',
    ]);
  });

  it('takes in the values that empty cells keep', async () => {
    await world.run(bell);
    const { warnings } = await world.upsert('sku,price,color\nA,12,');
    expect(warnings.join()).toContain('color');
  });
});

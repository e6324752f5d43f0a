import { expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('stock', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  const stockOf = async (number) =>
    (await world.product(number)).inventory.map((stock) => Object.values(stock).join()).sort();

  it('keeps the rows of one product in one transaction', async () => {
    const status = await world.run(
      'sku,name,price,location,quantity,shelf\nA,Bell,1,Main,1,C\nA,Bell,1,Back,2,\nA,,,Roof,3,',
    );
    expect(outcomesOf(status)).toEqual(['inserted', 'inserted', 'inserted']);
    expect(new Set(status.results.map(({ productId }) => productId)).size).toBe(1);
    expect(await stockOf('A')).toEqual(['Back,2,N/A,0', 'Main,1,C,0', 'Roof,3,N/A,0']);
    expect(await world.count('ingest.Receipt')).toBe(1);
  });

  it.each(['insert', 'upsert'])(
    'takes a list that is sorted by location, as a dry run foretells (%s)',
    async (mode) => {
      await world.run({ productNumber: 'Z', name: 'Taken', listPrice: 1 });
      const file =
        'sku,name,price,location,qty\nA,Bell,1,Main,1\nB,Taken,1,Main,2\nC,Horn,1,Main,3\nA,,,Back,4\nB,,,Back,5';
      const expected = [
        'inserted',
        'rejected:duplicate',
        'inserted',
        'inserted',
        'rejected:product_rejected',
      ];
      expect(outcomesOf(await world.run(file, { mode, dryRun: true }))).toEqual(expected);
      expect(outcomesOf(await world.run(file, { mode }))).toEqual(expected);
      expect(await stockOf('A')).toEqual(['Back,4,N/A,0', 'Main,1,N/A,0']);
    },
  );

  it('rejects a repeated location, and a further row that says something else', async () => {
    const status = await world.run(
      'sku,name,price,location,qty\nA,Bell,1,Main,1\nA,Bell,1,MAIN,2\nA,Bell,9,Back,3',
    );
    expect(outcomesOf(status)).toEqual(['inserted', 'rejected:duplicate', 'rejected:duplicate']);
  });

  it("does not take an item's name for its location", async () => {
    const status = await world.run({
      name: 'Bell',
      listPrice: 1,
      inventory: [{ name: 'Bell', quantity: 1 }],
    });
    expect(outcomesOf(status)).toEqual(['inserted']);
    expect(await world.count("Production.Location WHERE Name = 'Bell'")).toBe(0);
  });

  it('changes only the locations and details that are sent', async () => {
    const inventory = [
      { location: 'Main', quantity: 1, shelf: 'A', bin: 5 },
      { location: 'Back', quantity: 2 },
      { location: 'Roof', quantity: 3 },
    ];
    await world.run({ productNumber: 'A', name: 'Bell', listPrice: 1, inventory });
    const status = await world.upsert('sku,location,quantity,bin\nA,main,0,\nA,Back,2,\nA,Cellar,,4');
    expect(outcomesOf(status)).toEqual(['updated', 'unchanged', 'rejected:required']);
    expect(await stockOf('A')).toEqual(['Back,2,N/A,0', 'Main,0,A,5', 'Roof,3,N/A,0']);
  });
});

import { beforeEach, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { image, inline } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('the version check', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  let version;
  beforeEach(async () => {
    await world.run({
      productNumber: 'B',
      name: 'Bell',
      listPrice: 5,
      category: 'Parts > Bells',
      model: 'Ding',
      photos: [inline(await image(1))],
      inventory: ['Main', 'Back'].map((location, index) => ({ location, quantity: index + 1 })),
    });
    ({ version } = await world.product('B'));
  });

  const setBackTo99 = () =>
    world.sql('UPDATE Production.ProductInventory SET Quantity = 99 WHERE Quantity = 2');
  const quantityAt = async (place) =>
    (await world.product('B')).inventory.find(({ location }) => location === place).quantity;

  /** A row for each location, with `gap` other products between the two. */
  function stockList([main, back], gap) {
    const others = Array.from({ length: gap }, (_, index) => `O${index},Other ${index},1,Main,1,`);
    const header = 'sku,name,price,location,quantity,version';
    return [header, `B,,,Main,7,${main}`, ...others, `B,,,Back,8,${back}`].join('\n');
  }

  it.each([
    ['ProductModel', 'Name'],
    ['ProductSubcategory', 'Name'],
    ['ProductCategory', 'Name'],
    ['Location', 'Name'],
    ['ProductPhoto', 'LargePhotoFileName'],
  ])('refuses an export from before a row of %s was renamed', async (table, column) => {
    const earlier = await world.export({ format: 'csv', versions: true });
    expect(outcomesOf(await world.upsert(earlier))).toEqual(['unchanged', 'unchanged']);
    await world.sql(`UPDATE Production.${table} SET ${column} = 'Renamed'
      WHERE ${table}ID = (SELECT MIN(${table}ID) FROM Production.${table})`);
    const renamed = await world.product('B');

    expect(outcomesOf(await world.upsert(earlier))[0]).toBe('rejected:conflict');
    expect(await world.product('B')).toEqual(renamed);
  });

  it.each([0, 3])('refuses a further stock row with a stale version, %i rows down', async (gap) => {
    await setBackTo99();
    const { version: fresh } = await world.product('B');
    const outcomes = outcomesOf(await world.upsert(stockList([fresh, version], gap)));
    expect([outcomes[0], outcomes.at(-1)]).toEqual(['updated', 'rejected:conflict']);
    expect([await quantityAt('Main'), await quantityAt('Back')]).toEqual([7, 99]);
  });

  it.each([0, 3])("does not take the import's own change for a conflict, %i rows down", async (gap) => {
    for (const dryRun of [true, false]) {
      const outcomes = outcomesOf(await world.upsert(stockList([version, version], gap), { dryRun }));
      expect([outcomes[0], outcomes.at(-1)]).toEqual(['updated', 'updated']);
    }
    expect([await quantityAt('Main'), await quantityAt('Back')]).toEqual([7, 8]);
  });

  it.each([
    ['both rows have the version', [true, true], 'rejected:conflict', 99],
    ['the first row alone has it', [true, false], 'rejected:conflict', 99],
    ['the further row alone has it', [false, true], 'rejected:conflict', 99],
    ['no row has it', [false, false], 'updated', 8],
  ])('meets a change between two chunks when %s', async (_title, hasVersion, outcome, quantity) => {
    const versions = hasVersion.map((has) => (has ? version : ''));
    const id = await world.submit(stockList(versions, 3), { mode: 'upsert' });
    await world.deliver((await world.take())[0]);
    await setBackTo99();
    expect(outcomesOf(await world.finish(id)).at(-1)).toBe(outcome);
    expect(await quantityAt('Back')).toBe(quantity);
  });
});

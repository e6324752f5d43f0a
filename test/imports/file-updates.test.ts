import { describe, expect, it } from 'vitest';
import { byName, shopMapping, shopTables } from '../mapping/shop.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline, textOf } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';
import { rejectedCsv } from '../../shared/imports/status/downloads.js';

const shopify = [
  'Handle,Title,Tags,Option1 Name,Option1 Value,Variant SKU,Variant Price',
  'cap,Cap,"wool, warm",Size,S,,20',
  'cap,,,,M,,21',
  "mug,Mug,,Color,Red,'4001,8",
  "mug,,,,Blue,'4002,8",
].join('\n');

onBothEngines('updating from a file', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  const names = async () => (await world.products()).map(({ name }) => name);

  describe('an empty cell', () => {
    const file = 'sku,color,size,weight,photos\nA,,,N/A,\nB,,L,,';
    const store = async () =>
      world.run([
        { sku: 'A', name: 'Peg', price: 1, color: 'Red', weight: 2, photos: [inline(await image(1))] },
        { sku: 'B', name: 'Rail', price: 1, color: 'Blue', size: 'L' },
      ]);

    it('keeps the stored value, and a warning counts them', async () => {
      await store();
      for (const dryRun of [true, false]) {
        const status = await world.upsert(file, { dryRun });
        expect(outcomesOf(status)).toEqual(['unchanged', 'unchanged']);
        expect(status.warnings).toEqual([
          expect.stringMatching(/kept 4 stored values \(color: 2, .*empty=clear/),
        ]);
      }
      expect((await world.upsert(file, { empty: 'keep' })).warnings).toEqual([]);
    });

    it('clears it with empty=clear, which can be undone', async () => {
      await store();
      const status = await world.upsert(file, { empty: 'clear' });
      expect(await world.products()).toMatchObject([
        { name: 'Peg', color: null, weight: null, photos: [] },
        { name: 'Rail', color: null, size: 'L' },
      ]);
      await world.undo(status);
      expect(await world.product('A')).toMatchObject({ color: 'Red', photos: [{ fileName: 'photo.png' }] });
    });

    it('clears nothing in a further row, nor what a product must have', async () => {
      const stock =
        'sku,name,price,color,location,quantity\nC,Pot,3,Red,North,1\nC,,,,South,2\nD,Pan,4,,North,1';
      expect(outcomesOf(await world.upsert(stock, { empty: 'clear' }))).toEqual([
        'inserted',
        'inserted',
        'inserted',
      ]);
      expect(await world.product('C')).toMatchObject({ color: 'Red', inventory: [{}, {}] });
      expect(outcomesOf(await world.upsert('sku,price\nC,', { empty: 'clear' }))).toEqual([
        'rejected:required',
      ]);
    });

    it('leaves an export unchanged either way', async () => {
      await store();
      await world.run([{ sku: "'0071", name: 'NULL', price: 1, model: '="x"', color: 'CrÃªpe' }]);
      const exported = await world.export({ format: 'csv' });
      for (const empty of [undefined, 'clear']) {
        const status = await world.upsert(exported, { empty });
        expect(outcomesOf(status)).toEqual(['unchanged', 'unchanged', 'unchanged']);
        expect(status.warnings.join()).not.toMatch(/Empty cells/);
      }
    });
  });

  it('warns when an exported row becomes a second product', async () => {
    const [{ productId }] = (await world.run({ sku: 'A', name: 'Peg', price: 1 })).results;
    const file = `productId,productNumber,name,listPrice\n${productId},B,Rail,1\n${productId + 500},C,Pot,1\n,D,Pan,1`;
    for (const dryRun of [true, false]) {
      const { results, warnings } = await world.upsert(file, { dryRun });
      expect(results.map((result) => result.warnings?.[0].code)).toEqual([
        'id_ignored',
        undefined,
        undefined,
      ]);
      expect(warnings).toEqual([expect.stringMatching(/1 row.*match=productId/)]);
    }
  });

  describe('what releases up to 0.4.0 stored from a file', () => {
    it('is found, and gets the right name and number', async () => {
      const before = await world.run([
        { name: 'Cap', price: 20 },
        { name: 'Mug', sku: "'4001", price: 8 },
      ]);
      for (const dryRun of [true, false]) {
        const status = await world.upsert(shopify, { dryRun });
        expect(outcomesOf(status)).toEqual(['updated', 'inserted', 'updated', 'inserted']);
        expect([status.results[0].productId, status.results[2].productId]).toEqual(
          before.results.map(({ productId }) => productId),
        );
      }
      expect(await names()).toEqual(['Cap, S', 'Mug, Red', 'Cap, M', 'Mug, Blue']);
      expect(await world.product('4001')).toMatchObject({ color: 'Red', model: 'Mug' });
      const again = await world.upsert(shopify);
      expect([again.counts.unchanged, again.source.shop]).toEqual([4, 'shopify']);
    });

    it('gets the number whose header was unknown, unless it has one of its own', async () => {
      await world.run([
        { name: 'Desk', price: 1 },
        { name: 'Lamp', sku: 'OWN-1', price: 1 },
      ]);
      const status = await world.upsert('Name,Internal Reference,Sales Price\nDesk,D-1,1\nLamp,L-1,1');
      expect(outcomesOf(status)).toEqual(['updated', 'rejected:duplicate']);
      expect((await world.products()).map(({ productNumber }) => productNumber)).toEqual(['D-1', 'OWN-1']);
    });

    it('is deleted by its former number, but not by a title', async () => {
      await world.run([
        { name: 'Cap', price: 20 },
        { name: 'Mug', sku: "'4001", price: 8 },
      ]);
      await world.delete(shopify);
      expect(await names()).toEqual(['Cap']);
    });
  });

  it('takes a rejected variant again by itself', async () => {
    const first = await world.run(shopify.replace('M,,21', 'M,,free'));
    const rejected = await textOf(rejectedCsv(world.services, await world.manifest(first.correlationId)));
    expect(outcomesOf(await world.run(rejected.replace(',free,', ',21,')))).toEqual(['inserted']);
    expect((await world.products()).at(-1)).toMatchObject({ name: 'Cap, M', size: 'M', model: 'Cap' });
  });
});

onBothEngines("a shop's export in other tables", (engine) => {
  const world = useMappedWorld(engine);

  it('fills the fields that they have, and finds what was stored before', async () => {
    await world.start(shopTables, shopMapping);
    await world.run({ name: 'Cap', price: 20, tags: ['wool, warm'] });
    expect(outcomesOf(await world.upsert(shopify))).toEqual(['updated', 'inserted', 'inserted', 'inserted']);
    expect(await world.products()).toMatchObject([
      { name: 'Cap, S', tags: ['wool', 'warm'] },
      { name: 'Cap, M', tags: ['wool', 'warm'] },
      { name: 'Mug, Red', productNumber: '4001', tags: [] },
      { name: 'Mug, Blue' },
    ]);
  });

  it('puts options into the text fields of their names, but into no lookup that could refuse them', async () => {
    const columns = {
      ...shopMapping.columns,
      Note: 'material',
      BrandId: byName('Brand', 'Name', 'color', {}),
    };
    await world.start(shopTables, { ...shopMapping, columns });
    const header = 'Handle,Title,Option1 Name,Option1 Value,Option2 Name,Option2 Value,Variant Price';
    await world.run(`${header}\nmug,Mug,Color,Red,Material,Tin,8`);
    expect(await world.products()).toMatchObject([{ name: 'Mug, Red, Tin', material: 'Tin', color: null }]);
  });

  it('fills a list from numbered columns, and clears it', async () => {
    await world.start(shopTables, shopMapping);
    await world.run('sku,name,price,Tag 1,Tag 2,Tag 3\nA,Peg,1,oak,,small');
    expect((await world.product('A')).tags).toEqual(['oak', 'small']);
    expect((await world.upsert('sku,tags\nA,')).warnings).toEqual([expect.stringMatching(/tags: 1/)]);
    await world.upsert('sku,tags\nA,', { empty: 'clear' });
    expect((await world.product('A')).tags).toEqual([]);
  });
});

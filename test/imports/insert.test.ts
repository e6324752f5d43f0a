import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { form, image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('inserting', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '10' });

  it('reads back every field, and reports the identities', async () => {
    const fields = {
      name: 'Touring Frame',
      productNumber: 'FR-1',
      listPrice: '922337203685477.5807',
      standardCost: '19.9900',
      color: 'Blue',
      size: '58',
      sizeUnit: 'CM',
      weight: '2.05',
      weightUnit: 'G',
      safetyStockLevel: 5,
      reorderPoint: 32767,
      daysToManufacture: 3,
      makeFlag: false,
      finishedGoodsFlag: true,
      productLine: 'T',
      class: 'H',
      style: 'U',
      sellStartDate: '1753-01-01T00:00:00.000Z',
      sellEndDate: '2030-06-01T12:30:15.007Z',
      discontinuedDate: '9999-12-31T23:59:59.997Z',
      category: 'Components',
      subcategory: 'Frames',
      model: 'Tour',
      inventory: [{ location: 'Main', quantity: 4, shelf: 'B', bin: 100 }],
    };
    const bytes = await image(1);
    const { results } = await world.run({ ...fields, ref: 'mine', photos: [inline(bytes, 'frame.png')] });
    const product = await world.product('fr-1');
    expect(product).toMatchObject({ ...fields, photos: [{ fileName: 'frame.png', primary: true }] });
    const { productId, rowguid, photos } = product;
    expect(results).toEqual([
      {
        row: 1,
        ref: 'mine',
        outcome: 'inserted',
        productId,
        productNumber: 'FR-1',
        rowguid,
        photoIds: [photos[0].photoId],
      },
    ]);
    expect((await world.photo(photos[0].photoId, 'original')).bytes).toEqual(bytes);
    expect((await sharp((await world.photo(photos[0].photoId, 'thumbnail')).bytes).metadata()).width).toBe(
      32,
    );
  });

  it('gives a new product its defaults', async () => {
    const { acceptedAt, results } = await world.run({ name: 'Bell', listPrice: 5, category: 'Bells' });
    expect(await world.product(results[0].productNumber)).toMatchObject({
      standardCost: '0.0000',
      safetyStockLevel: 100,
      reorderPoint: 100,
      daysToManufacture: 0,
      makeFlag: true,
      color: null,
      sellStartDate: `${acceptedAt.slice(0, 10)}T00:00:00.000Z`,
      subcategory: 'Bells',
      photos: [],
    });
  });

  it('stores any text and any price exactly, and knows them again', async () => {
    const text = fc.string({ unit: fc.constantFrom(...`a'"\\\n\t%_[]?@;-/é語`, '😀'), maxLength: 20 });
    const samples = fc.sample(fc.tuple(text, fc.bigInt(0n, 9223372036854775807n)), { seed: 7, numRuns: 30 });
    const rows = samples.map(([middle, units], index) => ({
      name: `${index}${middle}"`,
      listPrice: `${units / 10000n}.${String(units % 10000n).padStart(4, '0')}`,
      model: `${index}${middle}\\`,
      category: `${index}${middle}.`,
      inventory: [{ location: `${index}${middle}.`, quantity: 1, shelf: 'N/A', bin: 0 }],
    }));
    const { results } = await world.run(rows);
    const stored = new Map((await world.products()).map((product) => [product.productId, product]));
    expect(results.map(({ productId }) => stored.get(productId))).toMatchObject(rows);
    expect((await world.upsert(rows)).counts.unchanged).toBe(30);
    const changed = rows.map((row) => ({
      ...row,
      color: '"\\"',
      inventory: [{ ...row.inventory[0], quantity: 2 }],
    }));
    expect((await world.upsert(changed)).counts.updated).toBe(30);
  });

  it('rejects a wrong row alone, and says whom it clashes with', async () => {
    const [{ productId }] = (
      await world.run({ name: 'Éclair', productNumber: 'É-1', listPrice: 1, category: 'Men > Shoes' })
    ).results;
    const status = await world.run(
      [
        { name: 'ÉCLAIR ' },
        { name: 'Other', productNumber: 'é-1' },
        { name: 'Eclair' },
        { name: 'eclair' },
        { name: 'Unit', weightUnit: 'XX' },
        { name: 'Early', sellEndDate: '2001-01-01' },
        { name: 'Shoe', category: 'Women > Shoes' },
        { name: 'Sock', subcategory: 'Socks' },
        { name: 'Boot', subcategory: 'shoes' },
      ].map((row) => ({ ...row, listPrice: 1 })),
    );
    expect(outcomesOf(status)).toEqual([
      'rejected:duplicate',
      'rejected:duplicate',
      'inserted',
      'rejected:duplicate',
      'rejected:unknown_unit',
      'rejected:before_start',
      'rejected:wrong_category',
      'rejected:required',
      'inserted',
    ]);
    expect(status.results[0].errors[0].message).toContain(`product ${productId}`);
    expect(status.results[3].errors[0].message).toContain('row 3');
    expect(await world.count('ProductCategory')).toBe(1);
  });

  it('lets the first of duplicates win, whichever chunk runs first', async () => {
    const rows = products(30, 'P', (index) => ({ category: index < 25 ? 'Men > Shoes' : 'Women > Shoes' }));
    rows[21].name = rows[2].name.toUpperCase();
    const id = await world.submit(rows);
    for (const message of (await world.take()).sort().reverse()) await world.deliver(message);
    const outcomes = outcomesOf(await world.status(id));
    expect([outcomes[2], outcomes[21], outcomes[24], outcomes[25]]).toEqual([
      'inserted',
      'rejected:duplicate',
      'inserted',
      'rejected:wrong_category',
    ]);
  });

  it("leaves names that only a collation equates to the database, and keeps the file's order", async () => {
    const rows = products(25);
    [rows[1].name, rows[3].name, rows[22].name] = ['Bike', 'Bi\u00adke', 'Ｂike'];
    const status = await world.run(rows);
    expect((await world.manifest(status.correlationId)).lanes).toBe(1);
    expect(status.results[1].outcome).toBe('inserted');
    for (const outcome of outcomesOf(status)) expect(outcome).toMatch(/^(inserted|rejected:duplicate)$/);
    expect(await world.count('Product')).toBe(status.counts.inserted);
  });

  it('stores equal images once, and keeps each product’s order', async () => {
    const [a, b, c] = await Promise.all(
      [1, 2, 3].map(async (number) => inline(await image(number), `${number}.png`)),
    );
    await world.run({ name: 'First', listPrice: 1, photos: [a, b] });
    const { results } = await world.run({
      name: 'Second',
      productNumber: 'S',
      listPrice: 1,
      photos: [b, c, a, b],
    });
    const { photos } = await world.product('S');
    expect(photos.map(({ fileName, primary }) => [fileName, primary])).toEqual([
      ['2.png', true],
      ['3.png', false],
      ['1.png', false],
    ]);
    expect(results[0].photoIds).toEqual(photos.map(({ photoId }) => photoId));
    expect(await world.count('ProductPhoto')).toBe(3);
    expect(await world.blobNames('uploads/')).toEqual([]);
  });

  it('stores an image again after someone has deleted it', async () => {
    const photos = [inline(await image(1))];
    await world.run({ name: 'First', listPrice: 1, photos });
    await world.sql('DELETE FROM Production.ProductProductPhoto; DELETE FROM Production.ProductPhoto;');
    const { results } = await world.run({ name: 'Second', listPrice: 1, photos });
    expect((await world.photo(results[0].photoIds[0], 'original')).bytes).toEqual(await image(1));
  });

  it('rejects the row of an image that breaks off', async () => {
    const whole = await sharp(randomBytes(300 * 300 * 3), { raw: { width: 300, height: 300, channels: 3 } })
      .jpeg()
      .toBuffer();
    const file = 'name,price,photo\nA,1,cut.jpg\nB,1,whole.jpg';
    const status = await world.run(
      form(
        ['file', file, 'a.csv'],
        ['photo', whole.subarray(0, 9000), 'cut.jpg'],
        ['photo', whole, 'whole.jpg'],
      ),
    );
    expect(outcomesOf(status)).toEqual(['rejected:bad_image', 'inserted']);
  });

  it('ends with one of each category, model, location and photo when imports race', async () => {
    const photos = [inline(await image(1))];
    const shared = (index) => ({
      category: `C${index % 2} > S${index % 4}`,
      model: `M${index % 3}`,
      photos,
      location: 'Main',
      quantity: 1,
    });
    const ids = await Promise.all([...'ABCD'].map((prefix) => world.submit(products(20, prefix, shared))));
    for (const id of ids) expect((await world.finish(id)).counts.inserted).toBe(20);
    const tables = [
      'ProductCategory',
      'ProductSubcategory',
      'ProductModel',
      'Location',
      'ProductPhoto',
      'ProductProductPhoto',
    ];
    expect(await Promise.all(tables.map(world.count))).toEqual([2, 4, 3, 1, 1, 80]);
  });

  it('gives a product that two imports race for to one of them', async () => {
    const ids = await Promise.all([1, 2, 3].map(() => world.submit(products(10))));
    const outcomes = [];
    for (const id of ids) outcomes.push(...outcomesOf(await world.finish(id)));
    expect(outcomes.sort()).toEqual([...Array(10).fill('inserted'), ...Array(20).fill('rejected:duplicate')]);
  });

  it('gives in a dry run the outcomes of the real run, and writes nothing', async () => {
    await world.run(products(3));
    const photos = [inline(await image(1))];
    const rows = [
      ...products(25, 'P', () => ({ category: 'New', photos })),
      { name: 'P product 20', listPrice: 1 },
    ];
    const trial = await world.run(rows, { dryRun: true });
    expect(await Promise.all(['Product', 'ProductCategory', 'ProductPhoto'].map(world.count))).toEqual([
      3, 0, 0,
    ]);
    expect(trial.results.filter(({ productId, rowguid }) => productId ?? rowguid)).toEqual([]);
    expect(outcomesOf(trial)).toEqual(outcomesOf(await world.run(rows)));
    expect(trial.counts).toMatchObject({ inserted: 22, rejected: 4 });
  });

  it('pages results in row order, with and without a filter', async () => {
    const { correlationId } = await world.run(
      products(35, 'P', (index) => (index % 8 === 0 ? { size: 'Medium' } : {})),
    );
    async function pagesOf(query) {
      const pages = [];
      for (let after = 0; after !== undefined;) {
        const { results, next } = await world.status(correlationId, { ...query, after });
        pages.push(results.map(({ row }) => row));
        after = next ? Number(/after=(\d+)/.exec(next)[1]) : undefined;
      }
      return pages;
    }
    expect((await pagesOf({ limit: 5 })).flat()).toEqual(Array.from({ length: 35 }, (_, index) => index + 1));
    expect(await pagesOf({ limit: 2, outcome: 'rejected' })).toEqual([[1, 9], [17, 25], [33]]);
  });

  it('says so when the results of an ended import are not in this database', async () => {
    const { correlationId } = await world.run(products(1));
    await world.database.clear();
    expect(await world.status(correlationId)).toMatchObject({
      results: [],
      warnings: [expect.stringMatching(/not in the database/)],
    });
  });

  it('searches for text as text, in any letter case', async () => {
    await world.run(
      ['100% Wool', '100 Wool', 'Café [x]_y!', 'Back\\slash'].map((name, index) => ({
        name,
        productNumber: `N${index}`,
        listPrice: 1,
      })),
    );
    const found = async (search) =>
      (await world.products({ search })).map(({ productNumber }) => productNumber);
    const searches = ['0% w', 'CAFÉ', '[x]', '_', '!', '\\', 'n1', "' OR 1=1 --"];
    expect(await Promise.all(searches.map(found))).toEqual([
      ['N0'],
      ['N2'],
      ['N2'],
      ['N2'],
      ['N2'],
      ['N3'],
      ['N1'],
      [],
    ]);
  });

  it('keeps nothing of an upload that it refuses', async () => {
    const late = `name,price\n${products(50)
      .map(({ name }) => `${name},1`)
      .join('\n')}\n${'\n'.repeat(70_000)}Last,"2,400"`;
    await expect(world.submit(late)).rejects.toMatchObject({ status: 400 });
    await expect(world.submit({ name: 'A', photos: [inline(await image(1))] })).rejects.toMatchObject({
      status: 422,
    });
    expect([await world.blobNames(), await world.take()]).toEqual([[], []]);
  });
});

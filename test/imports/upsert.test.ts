import fc from 'fast-check';
import { beforeEach, expect, it, vi } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

const upsert = { mode: 'upsert' };

onBothEngines('upserting', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '5' });
  let bell;
  beforeEach(async () => {
    const details = {
      color: 'Red',
      size: 'M',
      reorderPoint: 7,
      sellStartDate: '2020-01-01',
      category: 'Parts > Bells',
      model: 'Ding',
    };
    const inventory = [{ location: 'Main', quantity: 3, shelf: 'A', bin: 2 }];
    await world.run({
      productNumber: 'B',
      name: 'Bell',
      listPrice: 5,
      ...details,
      inventory,
      photos: [inline(await image(1))],
    });
    bell = await world.product('B');
  });
  const changed = (fields) => ({
    ...bell,
    ...fields,
    version: expect.any(String),
    modifiedDate: expect.any(String),
  });

  /** Accepts the uploads in their order, and runs them in another. */
  async function runInOrder(uploads, order) {
    const queued = [];
    for (const upload of uploads) queued.push([await world.submit(upload, upsert), ...(await world.take())]);
    for (const index of order) await world.deliver(queued[index][1]);
    return Promise.all(queued.map(([id]) => world.status(id)));
  }

  it('changes only what is sent, and returns the identities', async () => {
    const { results } = await world.upsert('sku,price,color,reorderPoint\nb,6.50,,');
    const { productId, rowguid, photos } = bell;
    expect(results).toMatchObject([
      { outcome: 'updated', productId, productNumber: 'B', rowguid, photoIds: [photos[0].photoId] },
    ]);
    expect(await world.product('B')).toEqual(changed({ listPrice: '6.5000' }));
  });

  it('matches by name when there is no number, and inserts what is new', async () => {
    const status = await world.upsert([
      { name: 'BELL', size: 'L' },
      { name: 'Horn', listPrice: 1 },
      { productNumber: 'X', listPrice: 1 },
    ]);
    expect(outcomesOf(status)).toEqual(['updated', 'inserted', 'rejected:required']);
    expect(await world.product('B')).toEqual(changed({ size: 'L' }));
  });

  it('clears with null what may be empty', async () => {
    await world.upsert({
      productNumber: 'B',
      color: null,
      model: null,
      category: null,
      photos: null,
      inventory: null,
    });
    expect(await world.product('B')).toEqual(
      changed({ color: null, model: null, category: null, subcategory: null, photos: [], inventory: [] }),
    );
    expect(outcomesOf(await world.upsert({ productNumber: 'B', reorderPoint: null }))).toEqual([
      'rejected:required',
    ]);
  });

  it('writes nothing for a row that changes nothing', async () => {
    const same = {
      productNumber: 'B',
      listPrice: '5.00',
      category: 'parts',
      model: 'DING',
      photos: [inline(await image(1))],
    };
    expect(outcomesOf(await world.upsert(same))).toEqual(['unchanged']);
    expect(outcomesOf(await world.upsert(bell))).toEqual(['unchanged']);
    expect(await world.product('B')).toEqual(bell);
  });

  it('leaves the other fields of each row alone when rows change different ones', async () => {
    await world.run({ productNumber: 'H', name: 'Horn', listPrice: 1, model: 'Toot' });
    await world.upsert([
      { productNumber: 'B', name: 'Bëll' },
      { productNumber: 'H', model: 'Honk', category: 'Horns', sellEndDate: '2999-01-01' },
    ]);
    expect(await world.product('B')).toEqual(changed({ name: 'Bëll' }));
    expect(await world.product('H')).toMatchObject({ name: 'Horn', model: 'Honk', subcategory: 'Horns' });
    expect(outcomesOf(await world.run({ name: 'BËLL', listPrice: 1 }))).toEqual(['rejected:duplicate']);
  });

  it('replaces the photos, and leaves one primary', async () => {
    const { results } = await world.upsert({
      productNumber: 'B',
      photos: [inline(await image(2)), inline(await image(1))],
    });
    const { photos } = await world.product('B');
    expect(photos.map(({ photoId, primary }) => [photoId, primary])).toEqual([
      [results[0].photoIds[0], true],
      [bell.photos[0].photoId, false],
    ]);
  });

  it('checks rules and clashes on the merged row', async () => {
    await world.run({ productNumber: 'H', name: 'Horn', listPrice: 1 });
    const status = await world.upsert([
      { productNumber: 'B', sellEndDate: '2019-01-01' },
      { productNumber: 'H', name: 'bell' },
    ]);
    expect(outcomesOf(status)).toEqual(['rejected:before_start', 'rejected:duplicate']);
  });

  it.each([0, 12])('takes the first of two rows for one product, %i rows apart', async (gap) => {
    const status = await world.upsert([
      { productNumber: 'B', listPrice: 6 },
      ...products(gap),
      { name: 'Bell', listPrice: 7 },
    ]);
    expect(outcomesOf(status).at(-1)).toBe('rejected:duplicate');
    expect((await world.product('B')).listPrice).toBe('6.0000');
  });

  it('ends with one product and no error when imports race to create it', async () => {
    const ids = await Promise.all(
      [1, 2, 3, 4].map((listPrice) =>
        world.submit({ productNumber: 'R', name: 'Race', listPrice, category: 'New' }, upsert),
      ),
    );
    const outcomes = [];
    for (const id of ids) outcomes.push(...outcomesOf(await world.finish(id)));
    expect(outcomes.filter((outcome) => !/^(updated|unchanged)$/.test(outcome))).toEqual(['inserted']);
  });

  it('never lets an earlier import overwrite a later one, and says so', async () => {
    const [earlier] = await runInOrder(
      [
        { productNumber: 'B', listPrice: 6, color: 'Blue' },
        { productNumber: 'B', listPrice: 7 },
      ],
      [1, 0],
    );
    expect(await world.product('B')).toEqual(changed({ listPrice: '7.0000', color: 'Blue' }));
    expect(earlier.results[0].warnings).toEqual([
      { field: null, code: 'superseded', message: expect.stringContaining('listPrice') },
    ]);
    expect(earlier.warnings.join()).toMatch(/later import/);
  });

  it('keeps the order when the later import changed nothing, or created the product', async () => {
    await runInOrder(
      [
        { productNumber: 'B', listPrice: 6 },
        { productNumber: 'B', listPrice: 5 },
      ],
      [1, 0],
    );
    expect(await world.product('B')).toEqual(bell);
    await runInOrder(
      [1, 2].map((listPrice) => ({ productNumber: 'N', name: 'New', listPrice })),
      [1, 0],
    );
    expect((await world.product('N')).listPrice).toBe('2.0000');
  });

  it('ends in the same state in whatever order imports run', async () => {
    const stock = fc.record(
      { location: fc.constantFrom('Main', 'Back'), quantity: fc.nat(2), bin: fc.nat(2) },
      { requiredKeys: ['location', 'quantity'] },
    );
    const inventory = fc.oneof(fc.constant(null), fc.tuple(stock), fc.tuple(stock));
    const edit = fc.record(
      { listPrice: fc.nat(2), color: fc.constantFrom(null, 'Red', 'Blue'), inventory },
      { requiredKeys: [] },
    );
    const cases = fc.sample(
      fc.tuple(
        fc.array(edit, { minLength: 4, maxLength: 4 }),
        fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
      ),
      {
        seed: 8,
        numRuns: engine === 'sqlite' ? 40 : 6,
      },
    );
    for (const [index, [edits, order]] of cases.entries()) {
      const states = [];
      for (const [side, sequence] of [[0, 1, 2, 3], order].entries()) {
        const productNumber = `O${index}-${side}`;
        await world.run({
          productNumber,
          name: productNumber,
          listPrice: 9,
          inventory: [{ location: 'Main', quantity: 9, bin: 9 }],
        });
        await runInOrder(
          edits.map((fields) => ({ productNumber, ...fields })),
          sequence,
        );
        const { listPrice, color, inventory } = await world.product(productNumber);
        states.push({ listPrice, color, inventory });
      }
      expect(states[1], JSON.stringify({ edits, order })).toEqual(states[0]);
    }
  });

  it.each([
    "UPDATE Production.Product SET Color = 'RED'",
    'UPDATE Production.ProductInventory SET Quantity = 2',
    'DELETE FROM Production.ProductProductPhoto',
  ])('rejects a version from before: %s', async (statement) => {
    await world.sql(statement);
    expect(
      outcomesOf(await world.upsert({ productNumber: 'B', listPrice: 6, version: bell.version })),
    ).toEqual(['rejected:conflict']);
    const { version } = await world.product('B');
    expect(outcomesOf(await world.upsert({ productNumber: 'B', listPrice: 6, version }))).toEqual([
      'updated',
    ]);
  });

  it.each([
    "UPDATE Production.Product SET Color = 'RED'",
    'UPDATE Production.ProductInventory SET Quantity = 2',
  ])('notices between its read and its write: %s', async (statement) => {
    const { write } = world.catalog;
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...args) => {
      await world.sql(statement);
      return write(...args);
    });
    const row = { productNumber: 'B', location: 'Main', quantity: 9, version: bell.version };
    expect(outcomesOf(await world.upsert(row))).toEqual(['rejected:conflict']);
  });

  it('tells in a dry run what would change', async () => {
    const trial = await world.upsert([{ productNumber: 'B', listPrice: 6 }, ...products(1)], {
      dryRun: true,
    });
    expect(outcomesOf(trial)).toEqual(['updated', 'inserted']);
    expect(await world.products()).toEqual([bell]);
    expect(await world.count('ingest.WriteOrder')).toBe(0);
  });
});

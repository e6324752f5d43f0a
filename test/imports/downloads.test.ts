import { expect, it } from 'vitest';
import { rejectedCsv, resultsCsv } from '../../shared/imports/status/downloads.js';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products, textOf, workbook } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('downloads', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '4' });
  const download = async (csv, { correlationId }) =>
    textOf(csv(world.services, await world.manifest(correlationId)));

  it('gives rejected rows back with their cells, ready to be corrected', async () => {
    await world.run({ name: 'Taken', listPrice: 1 });
    const status = await world.run(
      'Title;Price;Size;Notes\nGood;1,50;M;\n=1+1;2,50;Medium;"a;b"\nTaken;3,50;;@x',
    );
    const file = await download(rejectedCsv, status);
    expect(file.split('\r\n')).toEqual([
      '\ufeffTitle;Price;Size;Notes;importLine;importError',
      expect.stringMatching(/^'=1\+1;"2,50";Medium;"a;b";3;.*at most 5/),
      expect.stringMatching(/^Taken;"3,50";;'@x;4;.*already used/),
      '',
    ]);
    const second = await world.run(file.replace(';Medium;', ';L;'));
    expect(outcomesOf(second)).toEqual(['inserted', 'rejected:duplicate']);
    expect(await world.product(second.results[0].productNumber)).toMatchObject({
      name: '=1+1',
      listPrice: '2.5000',
    });
    expect((await download(rejectedCsv, second)).match(/importError/g)).toHaveLength(1);
  });

  it('does not let a shifted row through when it is sent back unmended', async () => {
    const status = await world.run('name,price,color\nA,1,Red\nB,1,50,Red\nC,1,50,');
    await expect(world.submit(await download(rejectedCsv, status))).rejects.toMatchObject({
      code: 'no_valid_rows',
    });
  });

  it('gives rejected rows of JSON and of a workbook back as CSV', async () => {
    const inventory = [{ location: 'Main', quantity: 2 }];
    const json = [
      { name: 'Fine', price: 1 },
      { name: 'J', productNumber: 'J', price: 1.125, size: 'Medium', inventory },
    ];
    const book = await workbook({
      S: [
        ['name', 'sku', 'price', 'size', 'sellStartDate'],
        ['Fine too', 'F', 1],
        ['X', 'X', 1.125, 'Medium', new Date('2025-03-04')],
      ],
    });
    for (const upload of [json, book])
      await world.run((await download(rejectedCsv, await world.run(upload))).replace('Medium', 'M'));
    expect(await world.product('J')).toMatchObject({ listPrice: '1.1250', inventory });
    expect(await world.product('X')).toMatchObject({
      listPrice: '1.1250',
      sellStartDate: '2025-03-04T00:00:00.000Z',
    });
  });

  it('lists every result, with formulas kept as text', async () => {
    const status = await world.run(products(6, 'P', () => ({ ref: '=cmd()' })));
    const lines = (await download(resultsCsv, status)).trim().split('\r\n');
    const { productId, rowguid } = status.results[5];
    expect([lines.length, lines[6]]).toEqual([7, `6,,'=cmd(),inserted,${productId},P-5,${rowguid},,,,`]);
  });

  it.each([
    ['csv', false],
    ['csv', true],
    ['ndjson', true],
  ])('exports %s that an upsert finds unchanged (versions: %s)', async (format, versions) => {
    const inventory = [
      { location: 'Main', quantity: -1, shelf: 'a' },
      { location: 'Back, left', quantity: 2400 },
    ];
    const rich = {
      weight: '1.25',
      weightUnit: 'kg',
      sellStartDate: '2020-02-03T04:05:06.007Z',
      makeFlag: false,
      inventory,
    };
    await world.run([
      ...products(5),
      { name: '=SUM(A1)', productNumber: '-5', listPrice: '2.4', ...rich, photos: [inline(await image(1))] },
      {
        name: `'+"two\r\nlines"`,
        productNumber: '00815',
        listPrice: '922337203685477.5807',
        category: 'A > B',
        subcategory: 'C, D',
      },
    ]);
    await world.sql("UPDATE Production.Product SET Color = ' Red ' WHERE ProductNumber = 'P-1'");
    const before = await world.products();
    const file = await world.export({ format, versions });
    expect(outcomesOf(await world.upsert(file))).toEqual(Array(format === 'csv' ? 8 : 7).fill('unchanged'));
    expect(await world.products()).toEqual(before);
  });
});

import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';
import { workbook, zip } from '../support/samples.js';

describe('xlsx', () => {
  it('reads typed cells, formula results and rich text', async () => {
    const name = { richText: [{ text: 'Brass ', font: { bold: true } }, { text: 'Bell' }] };
    const price = { formula: '59+0.05', result: 59.050000000000004 };
    const rows = [
      ['SKU', 'Name', 'Price', 'Size', 'Cost', 'Sell start'],
      [815, name, price, 48, 1.234, new Date('2025-04-03T10:30Z')],
    ];
    const file = await workbook(
      { Products: rows },
      (book) => (book.worksheets[0].getCell('A2').numFmt = '00000'),
    );
    expect((await read(file)).rows).toEqual([
      {
        row: 1,
        line: 2,
        values: {
          productNumber: '00815',
          name: 'Brass Bell',
          listPrice: '59.0500',
          size: '48',
          standardCost: '1.2340',
          sellStartDate: '2025-04-03T10:30:00.000Z',
        },
      },
    ]);
  });

  it('rejects cells with no usable value, but only in columns that it reads', async () => {
    const rows = [
      ['Name', 'Price', 'SKU', 'Notes'],
      ['A', { error: '#DIV/0!' }],
      ['B', { formula: 'A1*2' }],
      ['C', 1, new Date('2025-03-04')],
      ['D', 1, 1234567890123456000],
      ['E', 1, 'E', { error: '#N/A' }],
    ];
    const { errors } = await read(await workbook({ Products: rows }));
    expect(errors).toEqual([
      'listPrice:invalid',
      'listPrice:invalid',
      'productNumber:invalid',
      'productNumber:invalid',
      undefined,
    ]);
  });

  it('finds the one sheet with products, and asks when there are two', async () => {
    const table = (name) => [
      ['Name', 'Price'],
      [name, 1],
    ];
    expect((await read(await workbook({ Notes: [['Read me']], List: table('A') }))).source.sheet).toBe(
      'List',
    );
    const two = await workbook({ Spring: table('A'), Autumn: table('B') });
    await expect(read(two)).rejects.toMatchObject(
      refusal(400, 'ambiguous_sheet', /"Spring", "Autumn".*sheet option/),
    );
    for (const sheet of ['autumn', '2']) expect((await read(two, { sheet })).values[0].name).toBe('B');
    await expect(read(two, { sheet: 'Winter' })).rejects.toMatchObject(
      refusal(400, 'bad_option', /"Spring", "Autumn"/),
    );
  });

  it('keeps text whole when the shared strings are too many for memory', async () => {
    const names = Array.from({ length: 15_000 }, (_, index) => `${'語é'.repeat(20)}${index}`);
    const file = await workbook({ Products: [['Name', 'Price'], ...names.map((name) => [name, 1])] });
    expect((await read(file)).values.map(({ name }) => name)).toEqual(names);
  });

  it('reads inline strings, prefixed tags and cells with no address', async () => {
    const row = (...texts) =>
      `<x:row>${texts.map((text) => `<x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c>`).join('')}</x:row>`;
    const file = await zip({
      'xl/workbook.xml': '<x:workbook><x:sheets><x:sheet name="S" r:id="r1"/></x:sheets></x:workbook>',
      'xl/_rels/workbook.xml.rels':
        '<Relationships><Relationship Id="r1" Type="a/worksheet" Target="/xl/s.xml"/></Relationships>',
      'xl/s.xml': `<x:worksheet><x:sheetData>${row('Name', 'Price')}${row('A &amp; B_x000D_C', '5')}</x:sheetData></x:worksheet>`,
    });
    expect((await read(file)).values).toEqual([{ name: 'A & B\nC', listPrice: '5.0000' }]);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read, readColumn, refusal } from '../support/read.js';

describe('numbers', () => {
  it.each([
    ['1.234,50', '1234.5000'],
    ['1,234.50', '1234.5000'],
    ['1 234,5', '1234.5000'],
    ['1\u202f234,5', '1234.5000'],
    ["1'234.50", '1234.5000'],
    ['12,34,567.00', '1234567.0000'],
    ['1.234.567', '1234567.0000'],
    ['$6.00', '6.0000'],
    ['6,00 €', '6.0000'],
    ['EUR 6,5', '6.5000'],
    ['R$ 6,50', '6.5000'],
    ['6,-', '6.0000'],
    ['.5', '0.5000'],
    ['0,125', '0.1250'],
    ['1.5E+3', '1500.0000'],
    ['59.050000000000004', '59.0500'],
    ['922337203685477.5807', '922337203685477.5807'],
    ['922337203685477.5808', 'out_of_range'],
    ['-1', 'out_of_range'],
    ['(5.00)', 'out_of_range'],
    ['-$5', 'out_of_range'],
    ['50¢', 'invalid'],
    ['12%', 'invalid'],
    ['1,2,3', 'invalid'],
    ['12 50', 'invalid'],
    ['5k', 'invalid'],
    ['0x10', 'invalid'],
    ['$', 'invalid'],
  ])('reads the price %s as %s', async (cell, value) => {
    expect(await readColumn('listPrice', [cell])).toEqual([value]);
  });

  it('takes the decimal mark from the whole column, however far down the evidence is', async () => {
    const plain = Array.from({ length: 9000 }, () => '5');
    expect((await readColumn('listPrice', ['2,400', ...plain, '3,5']))[0]).toBe('2.4000');
    expect((await readColumn('listPrice', ['2,400', ...plain, '3.5']))[0]).toBe('2400.0000');
  });

  it.each([[['2,400']], [['1.234', '7']], [['2,400', '1,5', '1.5']]])('asks about %j', async (cells) => {
    await expect(readColumn('listPrice', cells)).rejects.toMatchObject(
      refusal(400, 'ambiguous_number', /line 2.*decimal=dot.*decimal=comma/),
    );
  });

  it('obeys the decimal option, and rejects what contradicts it', async () => {
    expect(await readColumn('listPrice', ['2,400', '1.5'], { decimal: 'comma' })).toEqual([
      '2.4000',
      'invalid',
    ]);
  });

  it('says so when it takes the mark from another column', async () => {
    const { values, warnings } = await read('name;price;weight\nBell;19,99;1,250');
    expect(values[0].weight).toBe('1.25');
    expect(warnings).toMatch(/weight.*decimal=comma/);
  });

  it("reads JSON's own spelling with a dot, and rejects only the row of an ambiguous one", async () => {
    expect((await read([{ name: 'A', listPrice: '1.234' }])).values[0].listPrice).toBe('1.2340');
    expect((await read([{ name: 'A', listPrice: '2,400' }])).errors).toEqual(['listPrice:ambiguous']);
  });

  it('never drops decimals without a word', async () => {
    const { rows, warnings } = await read('name,price\nA,1.23455\nB,59.050000000000004');
    expect(rows[0]).toMatchObject({ values: { listPrice: '1.2346' }, warnings: [{ code: 'rounded' }] });
    expect(rows[1].warnings).toBeUndefined();
    expect(warnings).toMatch(/listPrice.*rounded/);
  });

  it('reads whole numbers', async () => {
    const cells = ['1,000', '12.0', '1.5', '0', '40000'];
    expect(await readColumn('reorderPoint', cells)).toEqual([
      1000,
      12,
      'invalid',
      'out_of_range',
      'out_of_range',
    ]);
    expect(await readColumn('reorderPoint', ['1.000'])).toEqual([1000]);
  });

  it('reads back every amount as any locale writes it', async () => {
    const locales = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'pt-BR', 'sv-SE', 'pl-PL');
    const currencies = fc.constantFrom(undefined, 'EUR', 'USD', 'GBP');
    const amounts = fc.array(fc.bigInt(0n, 92233720368547758n), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(locales, currencies, amounts, async (locale, currency, cents) => {
      const format = new Intl.NumberFormat(locale, {
        style: currency ? 'currency' : 'decimal',
        currency,
        minimumFractionDigits: 2,
      });
      const plain = cents.map((amount) => `${amount / 100n}.${String(amount % 100n).padStart(2, '0')}`);
      expect(await readColumn('listPrice', plain.map(format.format))).toEqual(
        plain.map((amount) => `${amount}00`),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('dates', () => {
  it.each([
    '2025-04-30',
    '2025/4/30',
    '20250430',
    '30.04.2025',
    '30/04/25',
    '4/30/2025',
    '4/30/2025 12:00:00 AM',
    '30 Apr 2025',
    '30-Apr-25',
    'April 30th, 2025',
    'Wednesday, April 30, 2025',
    '2025-04-30 00:00:00.000',
    '2025-04-30T02:00:00+02:00',
    '2025年4月30日',
  ])('reads %s', async (cell) => {
    expect(await readColumn('sellStartDate', [cell])).toEqual(['2025-04-30T00:00:00.000Z']);
  });

  it('refuses what is no date, or none that the column can hold', async () => {
    const cells = [
      '2025-02-30',
      '45777',
      'soon',
      '2025-01-01 25:00',
      '1752-12-31',
      '9999-12-31T23:59:59.999',
    ];
    expect(await readColumn('sellStartDate', cells)).toEqual([
      ...Array(4).fill('invalid'),
      'out_of_range',
      'out_of_range',
    ]);
  });

  it('rounds as datetime does', async () => {
    const read = await readColumn('sellStartDate', ['2025-01-01T23:59:59.999Z', '2025-01-01 1:02:03.005 PM']);
    expect(read).toEqual(['2025-01-02T00:00:00.000Z', '2025-01-01T13:02:03.007Z']);
  });

  it('takes the order from the column or the option, and otherwise asks', async () => {
    const first = async (cells, options) =>
      (await readColumn('sellStartDate', cells, options))[0].slice(0, 10);
    expect(await first(['03/04/2025', '13/04/2025'])).toBe('2025-04-03');
    expect(await first(['03/04/2025', '04/13/2025'])).toBe('2025-03-04');
    expect(await first(['03/04/2025'], { dateOrder: 'mdy' })).toBe('2025-03-04');
    expect(await first(['03.04.2025'])).toBe('2025-04-03');
    await expect(first(['03/04/2025'])).rejects.toMatchObject(
      refusal(400, 'ambiguous_date', /dateOrder=dmy/),
    );
  });
});

describe('text, codes and flags', () => {
  it('keeps codes as text', async () => {
    expect(await readColumn('productNumber', ['00815', '12e3', ' 1.10 '])).toEqual(['00815', '12e3', '1.10']);
    expect((await read('{"name":"A","listPrice":1,"productNumber":12e3}')).values[0].productNumber).toBe(
      '12e3',
    );
  });

  it('counts UTF-16 units, and never cuts', async () => {
    expect(await readColumn('size', ['ééééé', '😀😀x', '😀😀😀', 'Medium'])).toEqual([
      'ééééé',
      '😀😀x',
      'too_long',
      'too_long',
    ]);
  });

  it.each([
    ['Caf\ufffd', 'bad_encoding'],
    ['half \ud83d', 'bad_encoding'],
    ['nul\0', 'invalid'],
    ['\ufdd0', 'invalid'],
    ['#REF!', 'invalid'],
    [{ en: 'Bell' }, 'invalid'],
  ])('rejects the name %j', async (name, code) => {
    expect((await read([{ name, listPrice: 1 }])).errors).toEqual([`name:${code}`]);
  });

  it('reads flags and letters', async () => {
    expect(await readColumn('makeFlag', ['Yes', 'no', 'TRUE', '0', 'maybe'])).toEqual([
      true,
      false,
      true,
      false,
      'invalid',
    ]);
    expect(await readColumn('productLine', ['r', 'Mountain', 'Q', 'constructor'])).toEqual([
      'R',
      'M',
      'invalid',
      'invalid',
    ]);
  });

  it('takes a weight unit from the cell or the header, and 0 for unknown', async () => {
    const { values } = await read('name\tprice\tWeight (lbs)\nA\t1\t1.5\nB\t1\t2 kg\nC\t1\t0');
    expect(values.map(({ weight, weightUnit }) => [weight, weightUnit])).toEqual([
      ['1.50', 'LB'],
      ['2.00', 'KG'],
      [null, undefined],
    ]);
    expect((await read('name,price,weight,weightUnit\nA,1,2 kg,lbs')).errors).toEqual(['weightUnit:invalid']);
  });

  it('reports every error of a row at once', async () => {
    expect((await read([{ size: 'Medium', listPrice: 'free' }])).errors).toEqual([
      'listPrice:invalid,size:too_long,name:required',
    ]);
  });
});

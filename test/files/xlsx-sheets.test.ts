import { describe, expect, it } from 'vitest';
import { read } from '../support/read.js';
import { cell, handWritten, row } from '../support/sheet-xml.js';
import { workbook } from '../support/samples.js';

const header = row(1, 'Name', 'Price', 'Color');
const formula = (result, attributes = '') => cell(`<f>1*2</f><v>${result}</v>`, attributes);
const pricesOf = ({ rows }) => rows.map(({ values, errors }) => errors?.[0].message ?? values.listPrice);
const neverCalculated = expect.stringMatching(/formula that was never calculated/);
const asksForCalculation = '<calcPr calcId="124519" fullCalcOnLoad="1"/>';

describe('formulas in a workbook', () => {
  it.each([asksForCalculation, '<calcPr calcCompleted="false"/>', ''])(
    "rejects a library's placeholder, and keeps a typed 0, under %j",
    async (settings) => {
      const rows = [header, row(2, 'A', formula(0)), row(3, 'B', formula('0.0')), row(4, 'C', 0)];
      const result = await read(await handWritten({ rows, settings }));
      expect(pricesOf(result)).toEqual([neverCalculated, neverCalculated, '0.0000']);
    },
  );

  it.each(['<calcPr calcId="191029"/>', '<calcPr/>'])(
    'keeps a 0 that was calculated, under %s',
    async (settings) => {
      const result = await read(await handWritten({ rows: [header, row(2, 'A', formula(0))], settings }));
      expect(pricesOf(result)).toEqual(['0.0000']);
      expect(result.warnings).toBe('');
    },
  );

  it('keeps a 0 among other results of a library, and says so', async () => {
    const rows = [header, row(2, 'A', formula(0)), row(3, 'B', formula(8))];
    const result = await read(await handWritten({ rows, settings: asksForCalculation }));
    expect(pricesOf(result)).toEqual(['0.0000', '8.0000']);
    expect(result.warnings).toMatch(/"Price" were read as 0 \(line 2\)/);
  });

  it('warns when a spreadsheet saved nothing but zeros', async () => {
    const result = await read(
      await handWritten({ rows: [header, row(2, 'A', formula(0)), row(3, 'B', formula(0))] }),
    );
    expect(pricesOf(result)).toEqual(['0.0000', '0.0000']);
    expect(result.warnings).toMatch(/Every formula.*0 \(lines 2, 3\)/);
  });

  it('rejects every cell of an array formula', async () => {
    const rows = [
      header,
      row(2, 'A', cell('<f t="array" ref="B2:B3">1*2</f><v>0</v>')),
      row(3, 'B', 0),
      row(4, 'C', 0),
    ];
    const result = await read(await handWritten({ rows, settings: asksForCalculation }));
    expect(pricesOf(result)).toEqual([neverCalculated, neverCalculated, '0.0000']);
  });

  it('takes an empty text for a result only if the workbook was calculated', async () => {
    const rows = [header, row(2, 'A', 1, formula('', 't="str"'))];
    expect((await read(await handWritten({ rows, settings: asksForCalculation }))).errors).toEqual([
      'color:invalid',
    ]);
    expect((await read(await handWritten({ rows }))).errors).toEqual([undefined]);
  });
});

describe('merged cells', () => {
  const merged = (rows, ...ranges) =>
    workbook({ Products: rows }, (book) => ranges.forEach((range) => book.worksheets[0].mergeCells(range)));

  it('apply to each row that they span, and to no further column', async () => {
    const rows = [['Name', 'Price', 'Color', 'Model'], ['A', 5, 'Red'], ['B'], ['C', 7], ['D', 8]];
    const { values } = await read(await merged(rows, 'B2:B3', 'C2:D4'));
    expect(values).toEqual([
      { name: 'A', listPrice: '5.0000', color: 'Red' },
      { name: 'B', listPrice: '5.0000', color: 'Red' },
      { name: 'C', listPrice: '7.0000', color: 'Red' },
      { name: 'D', listPrice: '8.0000' },
    ]);
  });

  it('make no second row of a header or a product that is two rows tall', async () => {
    const rows = [['Name', 'Price'], [], ['A', 5], [], ['B', 6]];
    const result = await read(await merged(rows, 'A1:A2', 'B1:B2', 'A3:A4', 'B3:B4'));
    expect(result.rows.map(({ line, values }) => [line, values.name])).toEqual([
      [3, 'A'],
      [5, 'B'],
    ]);
  });

  it('hide a value that was left under them', async () => {
    const rows = [header, row(2, 'A', 1, 'Red'), row(3, 'B', 1, 'Blue')];
    const file = await handWritten({ rows, after: '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>' });
    expect((await read(file)).values.map(({ color }) => color)).toEqual(['Red', 'Red']);
  });

  it('reach across the blocks of a long sheet', async () => {
    const rows = Array.from({ length: 3000 }, (_, index) => [`P${index}`, 1, index === 0 ? 'Grün' : null]);
    const { values } = await read(await merged([['Name', 'Price', 'Color'], ...rows], 'C2:C3000'));
    expect(values.map(({ color }) => color)).toEqual([...Array(2999).fill('Grün'), undefined]);
  });
});

describe('hidden rows', () => {
  it('are read, with a warning that names their lines', async () => {
    const file = await workbook(
      {
        Products: [
          ['Name', 'Price'],
          ['A', 1],
          ['B', 2],
          ['C', 3],
        ],
      },
      (book) => {
        for (const line of [2, 4, 5]) book.worksheets[0].getRow(line).hidden = true;
      },
    );
    const { values, warnings } = await read(file);
    expect(values.map(({ name }) => name)).toEqual(['A', 'B', 'C']);
    expect(warnings).toMatch(/hidden.*\(lines 2, 4\)/);
  });
});

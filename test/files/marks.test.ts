import { describe, expect, it } from 'vitest';
import { csvLines } from '../../shared/files/write-csv.js';
import { read, readColumn } from '../support/read.js';
import { workbook } from '../support/samples.js';

const codesOf = ({ rows }) => rows.map(({ warnings }) => warnings?.map(({ code }) => code).join());
const column = (field, cells, options) =>
  read(`name\t${field}\tlistPrice\n${cells.map((cell, at) => `Item ${at}\t${cell}\t1`).join('\n')}`, options);

describe('words for nothing', () => {
  it('reads an unquoted NULL as empty, and a quoted one as text', async () => {
    const cells = ['NULL', ' NULL ', '\\N', '(null)', '"NULL"', 'Null', 'NULL set'];
    expect(await readColumn('color', cells)).toEqual([
      ...Array(4).fill(undefined),
      'NULL',
      'Null',
      'NULL set',
    ]);
    expect((await column('color', ['\\N'])).warnings).toMatch(/\\N.*text=literal/);
    expect(await readColumn('color', ['NULL'], { text: 'literal' })).toEqual(['NULL']);
  });

  it('tells quoted cells apart behind others that hold quotes and separators', async () => {
    const { values } = await read('name,model,size,color,price\n"A ""1"", NULL",NULL,"NULL",NULL,1');
    expect(values).toEqual([{ name: 'A "1", NULL', size: 'NULL', listPrice: '1.0000' }]);
  });

  it('keeps NULL in JSON, and rejects a row whose name is missing in a dump', async () => {
    expect((await read([{ name: 'NULL', listPrice: 1 }])).values[0].name).toBe('NULL');
    expect((await read('name,price\nNULL,1')).errors).toEqual(['name:required']);
  });

  it('reads N/A and dashes as empty in optional numbers and dates alone', async () => {
    const cells = ['N/A', 'n/a', '-', '—', 'NaN'];
    expect(await readColumn('weight', cells)).toEqual(cells.map(() => undefined));
    expect(await readColumn('sellEndDate', ['n.a.', '0000-00-00'])).toEqual([undefined, undefined]);
    expect(await readColumn('listPrice', ['N/A', '-'])).toEqual(['invalid', 'invalid']);
    expect(await readColumn('color', ['N/A', '-'])).toEqual(['N/A', '-']);
  });

  it.each([' $-   ', '$ -', '-   €', '£-'])('reads the accounting format %j as 0', async (cell) =>
    expect(await readColumn('listPrice', [cell])).toEqual(['0.0000']),
  );
});

describe('what spreadsheets do to cells', () => {
  it('takes the guards off codes', async () => {
    const cells = ['="0071"', '"=""0072"""', "'0073", "'4168", "'10-12", "'68", "'68 Coupe"];
    expect(await readColumn('productNumber', cells)).toEqual([
      '0071',
      '0072',
      '0073',
      '4168',
      '10-12',
      "'68",
      "'68 Coupe",
    ]);
  });

  it('reads back what it wrote, however much it looks like a mark', async () => {
    const texts = ['NULL', '\\N', "'0073", "''0073", '="0071"', "'=1"];
    const file = csvLines([['name', 'price'], ...texts.map((text) => [text, 1])]);
    expect((await read(file)).values.map(({ name }) => name)).toEqual(texts);
  });

  it.each(['#N/A', '#NV', '#WERT!', '#¡VALOR!', '#NOM?', '#SPILL!', 'Err:502', '########'])(
    'rejects the error %s where its column is read',
    async (cell) => {
      const { rows } = await read(
        `name;color;cost;price;margin\nA;${cell};1;1;1\nB;;${cell};1;1\nC;;1;1;${cell}`,
      );
      expect(rows.map(({ errors }) => errors?.[0].message)).toEqual([
        `color "${cell}" is a spreadsheet error.`,
        `standardCost "${cell}" is a spreadsheet error.`,
        undefined,
      ]);
    },
  );

  it('rejects a code in scientific notation, and keeps one that only resembles it', async () => {
    const cells = ['5.01234E+12', '5,01234E+12', '5E+12', '5.012e+12', '12e3', '1E5', '2E10'];
    expect(await readColumn('productNumber', cells)).toEqual([
      ...Array(4).fill('lost_digits'),
      '12e3',
      '1E5',
      '2E10',
    ]);
    expect(await readColumn('productNumber', ['5E+12'], { text: 'literal' })).toEqual(['5E+12']);
    expect(codesOf(await read([{ name: 'A', sku: '5.01234E+12', price: 1 }]))).toEqual(['looks_like_number']);
  });

  it('rejects a ditto mark', async () =>
    expect(await readColumn('color', ['Red', '〃', '-"-'])).toEqual(['Red', 'invalid', 'invalid']));

  it('warns of codes that became dates, floats or formulas', async () => {
    const dates = ['Apr-52', '07-Nov', '07. Mrz', 'févr-45', '02/07/2025', '2/7/25'];
    const found = await column('productNumber', [
      ...dates,
      '50123456.0',
      '=A2&B2',
      'APR-53',
      'Bar-52',
      '7-52',
    ]);
    expect(codesOf(found)).toEqual([
      ...dates.map(() => 'looks_like_date'),
      'looks_like_number',
      'looks_like_formula',
      ...Array(3).fill(undefined),
    ]);
    expect(found.errors.filter(Boolean)).toEqual([]);
  });
});

describe('what copying does to text', () => {
  it('trims invisible edges, so that such names are duplicates', async () => {
    const { values, errors } = await read('name,price\n\u200bPeg\u00a0\u2060,\u200e2\nPeg\ufeff,1\n\u200b,1');
    expect(values[0]).toEqual({ name: 'Peg', listPrice: '2.0000' });
    expect(errors).toEqual([undefined, 'name:duplicate', 'name:required']);
  });

  it('keeps joiners that are part of the text', async () => {
    const names = ['അവന്\u200d', 'Kite ❤️', '👩\u200d🔧'];
    expect(await readColumn('model', names)).toEqual(names);
  });

  it('warns of an invisible character within a name', async () => {
    const found = await read('name,color,price\nOak\u00a0Peg,,1\nOak Rail,Sky\u00a0blue,1');
    expect(codesOf(found)).toEqual(['invisible_character', undefined]);
    expect(found.warnings).toMatch(/U\+00A0/);
  });

  const garble = (text) => new TextDecoder('windows-1252').decode(Buffer.from(text));

  it.each(['Crêpe', 'Größe', 'Łódź', 'Cook’s', 'Чашка', '茶碗', 'Á la 🍋'])(
    'repairs %s when it was encoded twice',
    async (name) => {
      const found = await column('model', [garble(name), garble(garble(name))]);
      expect(found.values.map(({ model }) => model)).toEqual([name, name]);
      expect(codesOf(found)).toEqual(['repaired', 'repaired']);
    },
  );

  it('leaves alone what only resembles that, and warns where it must not repair', async () => {
    const names = ['CAFÉ®', 'SÃO JOÃO', 'Âme', '5×½', 'café…”', '«\u00a0Thé\u00a0»'];
    const found = await column('color', names);
    expect([found.values.map(({ color }) => color), found.warnings]).toEqual([names, '']);
    const exported = await read('productId,name,listPrice\n1,CrÃªpe,1');
    expect([exported.values[0].name, codesOf(exported)]).toEqual(['CrÃªpe', ['garbled']]);
  });

  it('keeps HTML entities with a warning, and decodes them when asked', async () => {
    const cells = ['Nut &amp; Bolt', 'Chef&#39;s', 'R&D; Co', 'A & B'];
    expect(codesOf(await column('model', cells))).toEqual([
      'html_entities',
      'html_entities',
      undefined,
      undefined,
    ]);
    expect(await readColumn('model', cells, { text: 'repair' })).toEqual([
      'Nut & Bolt',
      "Chef's",
      'R&D; Co',
      'A & B',
    ]);
  });
});

describe('currencies', () => {
  it('rejects the rows that are not in the most frequent one', async () => {
    expect(await readColumn('listPrice', ['£1', '€2', '3 EUR', '4', '5 €', 'US$6'])).toEqual([
      'other_currency',
      ...['2.0000', '3.0000', '4.0000', '5.0000'],
      'other_currency',
    ]);
  });

  it('takes $ for any dollar, but not one dollar for another', async () => {
    expect(await readColumn('listPrice', ['$1', '$1', '$1', '2 USD', '2 USD', '3 CAD'])).toEqual([
      ...['1.0000', '1.0000', '1.0000', '2.0000', '2.0000'],
      'other_currency',
    ]);
  });

  it("sees them in a workbook's number formats", async () => {
    const formats = [
      '"$"#,##0.00',
      '[$$-409]#,##0.00',
      '#,##0.00\\ [$€-407]',
      '[$-407]0.00',
      '_-* #,##0.00\\ _€_-',
    ];
    const rows = [['name', 'price'], ...formats.map((_format, at) => [`Item ${at}`, 2])];
    const file = await workbook({ Prices: rows }, (book) =>
      formats.forEach((format, at) => (book.worksheets[0].getCell(at + 2, 2).numFmt = format)),
    );
    expect((await read(file)).errors).toEqual([
      undefined,
      undefined,
      'listPrice:other_currency',
      undefined,
      undefined,
    ]);
  });

  it('heeds a column of currencies, unless it is switched off', async () => {
    const file = 'name,price,Currency\nA,1,EUR\nB,1,eur\nC,1,SEK';
    expect((await read(file)).errors).toEqual([undefined, undefined, 'listPrice:other_currency']);
    expect((await read(file, { map: ['Currency:'] })).errors.filter(Boolean)).toEqual([]);
  });
});

describe('a whole number with three digits after a mark', () => {
  const stock = async (price, quantity, options) => {
    const { rows, warnings } = await read(`sku;price;location;quantity\nQ;${price};north;${quantity}`, {
      mode: 'upsert',
      ...options,
    });
    return [
      rows[0].errors?.[0].code ?? rows[0].values.inventory[0].quantity,
      /decimal option/.test(warnings),
    ];
  };

  it('follows the decimal mark that the file shows', async () => {
    expect(await stock('5.50', '11.000')).toEqual([11, true]);
    expect(await stock('5,50', '11.000')).toEqual([11000, false]);
    expect(await stock('5.50', '1.500')).toEqual(['invalid', true]);
  });

  it('groups thousands otherwise, and says so', async () => {
    expect(await stock('5', '11.000')).toEqual([11000, true]);
    expect(await stock('5', '11.000', { decimal: 'dot' })).toEqual([11, false]);
  });
});

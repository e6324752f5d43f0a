import { describe, expect, it } from 'vitest';
import { layOut } from '../../shared/files/columns.js';
import { headersOf } from '../../shared/files/header-targets.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { read, refusal } from '../support/read.js';

const matching = { headers: headersOf(builtInModel), overrides: [] };

describe('headers', () => {
  it.each([
    ['List Price', 'listPrice'],
    ['list_price', 'listPrice'],
    ['LISTPRICE', 'listPrice'],
    ['Price (€)*', 'listPrice'],
    ['price_usd', 'listPrice'],
    ['Variant Price', 'listPrice'],
    ['Regular price', 'listPrice'],
    ['Name*', 'name'],
    ['Title', 'name'],
    ['SKU', 'productNumber'],
    ['Reference', 'productNumber'],
    ['Colour', 'color'],
    ['Cost', 'standardCost'],
    ['Images', 'photos'],
    ['SizeUnitMeasureCode', 'sizeUnit'],
    ['categoryID', null],
    ['Category (ID)', null],
    ['ProductSubcategoryID', null],
    ['Price (cents)', null],
    ['Sale price', null],
    ['__proto__', null],
  ])('reads %s as %s', (header, field) => {
    expect(layOut([header], matching).columns[0].field).toBe(field);
  });

  it.each([
    ['Weight (lbs)', 'LB'],
    ['Weight（kg）', 'KG'],
    ['weight_kg', 'KG'],
    ['Weight in g', 'G'],
    ['weightKg', 'KG'],
    ['Variant Grams', 'G'],
  ])('takes the unit of %s', (header, unit) =>
    expect(layOut([header], matching).columns[0]).toMatchObject({ field: 'weight', unit }),
  );

  it('takes the plainly better of two columns, and asks otherwise', async () => {
    expect((await read('Title,Name,Price\nx,y,1')).fields).toEqual({
      Title: null,
      Name: 'name',
      Price: 'listPrice',
    });
    await expect(read('Name,Price,Unit price\nx,1,2')).rejects.toMatchObject(
      refusal(400, 'ambiguous_columns', /"Price", "Unit price".*map=/),
    );
    expect((await read([{ name: 'A', price: 1, unitPrice: 2 }])).errors).toEqual(['null:ambiguous']);
  });

  it('obeys map, by header or by position', async () => {
    const { values } = await read('Bez.,Price,Price,Size\nBell,1,2,Medium', {
      map: ['Bez.:name,#3:listPrice', 'size:'],
    });
    expect(values).toEqual([{ name: 'Bell', listPrice: '2.0000' }]);
  });

  it('lists the columns when one is missing or mapped wrongly', async () => {
    await expect(read('Name,Amount\nx,1')).rejects.toMatchObject(
      refusal(422, 'missing_column', /listPrice.*"Name", "Amount"/),
    );
    await expect(read('Name,Price\nx,1', { map: ['Prize:listPrice'] })).rejects.toMatchObject(
      refusal(400, 'bad_option', /"Prize".*"Price"/),
    );
    await expect(read('Name,Price\nx,1', { map: ['Price:prize'] })).rejects.toMatchObject(
      refusal(400, 'bad_option', /COLUMN:field/),
    );
  });

  it('places a category path, and warns of what it cannot place', async () => {
    const { rows, warnings } = await read(
      'name;price;Categories\nA;1;Clothing > Hoodies\nB;1;A > B > C\nC;1;Music, Decor\nD;1;Bags\\, Packs',
    );
    const placed = rows.map(
      ({ values, warnings }) => warnings?.[0].code ?? [values.category, values.subcategory],
    );
    expect(placed).toEqual([['Clothing', 'Hoodies'], 'not_placed', 'not_placed', ['Bags, Packs', undefined]]);
    expect(warnings).toMatch(/category was left out/);
  });

  it('ignores a quantity with no location, unless the option names one', async () => {
    const file = 'name,price,Stock\nA,1,5';
    expect(await read(file)).toMatchObject({
      errors: [undefined],
      warnings: expect.stringMatching(/location option/),
    });
    expect((await read(file, { location: 'Main' })).rows[0].values.inventory).toEqual([
      { location: 'Main', quantity: 5 },
    ]);
  });
});

import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';
import { form, image, workbook } from '../support/samples.js';

const lines = (...rows) => rows.join('\n');

/** Each row as `name | number | price | model | size | color | category > subcategory`, or its first error. */
async function summary(file, options) {
  const { rows, source, warnings } = await read(file, options);
  const products = rows.map(({ values, errors }) => {
    if (errors) return `${errors[0].field}:${errors[0].code}`;
    const { name, productNumber, listPrice, model, size, color, category, subcategory } = values;
    const path = [category, subcategory].filter(Boolean).join(' > ');
    return [name, productNumber, listPrice && Number(listPrice), model, size, color, path].join('|');
  });
  return { shop: source.shop, products, warnings };
}

const shopifyHeader =
  'Handle,Title,Product Category,Option1 Name,Option1 Value,Option2 Name,Option2 Value,Variant SKU,Variant Price,Image Src,Image Position,Variant Image';

describe('Shopify', () => {
  const file = lines(
    shopifyHeader,
    "cap,Wool Cap,Wear > Caps,Colour,Moss,Size,S,'1001,20,b.png,2,",
    'mug,Tin Mug,Camp,Title,Default Title,,,M-1,8,,,',
    'cap,,,,Ochre,,Oversize,C-2,22,,,c.png',
    'cap,,,,,,,,,a.png,1,',
  );
  const products = [
    'Wool Cap, Moss, S|1001|20|Wool Cap|S|Moss|Wear > Caps',
    'Tin Mug|M-1|8||||Camp',
    'Wool Cap, Ochre, Oversize|C-2|22|Wool Cap||Ochre|Wear > Caps',
  ];

  it('makes a product of each variant, wherever its rows stand', async () =>
    expect(await summary(file)).toMatchObject({ shop: 'shopify', products }));

  it('does not mind the order of the columns, or the case of a handle', async () => {
    const reversed = file.split('\n').map((line) => line.split(',').reverse().join());
    expect((await summary(lines(...reversed).replace(',cap\n', ',CAP\n'))).products).toEqual(products);
  });

  it('reads the newer headers, and a workbook', async () => {
    const newer = file.replace(
      shopifyHeader,
      'URL handle,Title,Product category,Option1 name,Option1 value,Option2 name,Option2 value,SKU,Price,Product image URL,Image position,Variant image URL',
    );
    expect((await summary(newer)).products).toEqual(products);
    const cells = file.split('\n').map((line) => line.split(',').map((cell) => Number(cell) || cell || null));
    expect((await summary(await workbook({ Products: cells }))).products).toEqual(products);
  });

  it("gives each variant its own image, and then the product's in their order", async () => {
    const images = await Promise.all(
      ['a', 'b', 'c'].map(async (name, at) => ['photo', await image(at), `${name}.png`]),
    );
    const { rows } = await read(form(['file', Buffer.from(file), 'products.csv'], ...images));
    expect(rows.map(({ photos = [] }) => photos.map(({ fileName }) => fileName[0]).join(''))).toEqual([
      'ab',
      '',
      'cab',
    ]);
  });

  it("never gives a variant its sibling's number or price", async () => {
    const { products } = await summary(
      lines(shopifyHeader, 'cap,Cap,,Size,S,,,C-1,20,,,', 'cap,,,,M,,,,21,,,', 'cap,,,,L,,,C-3,,,,'),
    );
    expect(products).toEqual(['Cap, S|C-1|20|Cap|S||', 'Cap, M||21|Cap|M||', 'listPrice:required']);
  });

  it('rejects a variant or an image whose product is not in the file', async () => {
    const { products } = await summary(lines(shopifyHeader, 'cap,,,,M,,,C-2,21,,,', 'hat,,,,,,,,,a.png,,'));
    expect(products).toEqual(['name:required', 'name:required']);
  });

  it('shortens the title in a name that its options make too long', async () => {
    const title = 'Hand Knitted Fisherman Cap With A Rolled Brim';
    const { rows } = await read(lines(shopifyHeader, `cap,${title},,Color,Charcoal,Size,XL,C-1,20,,,`));
    expect(rows[0]).toMatchObject({
      values: { name: 'Hand Knitted Fisherman Cap With A R…, Charcoal, XL', model: title },
      warnings: [{ code: 'shortened' }],
    });
  });

  it('tells variants apart by their numbers where the options leave no room', async () => {
    const row = 'tube,Tube,,Valve,Sixty millimetre valve for the deepest of rims,Rim,700,T-60,5,,,';
    expect((await summary(lines(shopifyHeader, row))).products).toEqual(['Tube, T-60|T-60|5|Tube|||']);
  });

  it('leaves the names alone in a price list with no options', async () => {
    const { values } = await read('Handle,Title,Variant SKU,Variant Price\ncap,Cap,C-1,1\ncap,,C-2,2', {
      mode: 'upsert',
    });
    expect(values[1]).toEqual({ productNumber: 'C-2', listPrice: '2.0000' });
  });

  it('is read as a plain table when asked', async () => {
    const found = await summary(file, { shop: 'none' });
    expect([found.shop, found.products[0], found.products[2]]).toEqual([
      undefined,
      'Wool Cap|1001|20||||Wear > Caps',
      'name:required',
    ]);
  });
});

describe('other shops', () => {
  it.each([
    'ID,Type,SKU,Name,Regular price,Categories,Parent,Attribute 1 name,Attribute 1 value(s)',
    'ID,Typ,Artikelnummer,Name,Regulärer Preis,Kategorien,Übergeordnetes Produkt,Attribut 1 Name,Attribut 1 Wert(e)',
    'ID,Type,UGS,Nom,Tarif régulier,Catégories,Parent,Nom de l’attribut 1,Valeur(s) de l’attribut 1',
  ])('reads WooCommerce under %s', async (header) => {
    const file = lines(
      header,
      '8,variation,B-1,Pen &amp; Ink - Red,4,,id:7,Color,Red',
      '7,variable,B,Pen &amp; Ink,,Desk > Pens,,Color,"Red, Blue"',
      '9,variation,B-2,Pen &amp; Ink,5,,B,Color,Blue',
      '10,simple,N,Nib,1,Desk,,Color,Gold',
    );
    expect(await summary(file)).toMatchObject({
      shop: 'woocommerce',
      warnings: expect.stringMatching(/variable product has no price/),
      products: [
        'Pen & Ink - Red|B-1|4|Pen & Ink||Red|Desk > Pens',
        'listPrice:required',
        'Pen & Ink, Blue|B-2|5|Pen & Ink||Blue|Desk > Pens',
        'Nib|N|1||||Desk',
      ],
    });
  });

  it('reads Magento', async () => {
    const file = lines(
      'sku,store_view_code,product_type,categories,name,price,configurable_variations',
      'T-S,,simple,,Tee-S,9,',
      'T-S,de,simple,,Hemd-S,,',
      'T-M,,simple,,Tee,,',
      'T,,configurable,"Default Category/Men,Default Category/Men/Tees",Tee,10,"sku=T-S,size=S,color=Red|sku=T-M,size=M,color=Red"',
    );
    expect(await summary(file)).toMatchObject({
      shop: 'magento',
      warnings: expect.stringMatching(/store view/),
      products: [
        'Tee-S|T-S|9|Tee|S|Red|Men > Tees',
        'Tee, M, Red|T-M|10|Tee|M|Red|Men > Tees',
        'Tee|T|10||||Men > Tees',
      ],
    });
  });

  it('takes the price without tax from PrestaShop, and not that of a kilogram', async () => {
    const header =
      'Product ID;Active (0/1);Name *;Price tax included;Price tax excluded;Wholesale price;Reference #;Unit price';
    const { values, source } = await read(lines(header, '1;1;Tea;12;10;4;T-1;100'));
    expect([source.shop, values]).toEqual([
      'prestashop',
      [{ name: 'Tea', productNumber: 'T-1', listPrice: '10.0000', standardCost: '4.0000' }],
    ]);
  });

  it('reads Medusa, and asks when it has prices in two currencies', async () => {
    const file = (dollars) =>
      lines(
        'Product Handle,Product Title,Variant Title,Variant SKU,Variant Price EUR,Variant Price USD,Variant Option 1 Name,Variant Option 1 Value',
        'sock,Sock,S,S-1,6,,Size,S',
        `sock,Sock,M,S-2,7,${dollars},Size,M`,
        'pin,Pin,Default variant,P-1,1,,Default option,Default option value',
      );
    expect(await summary(file(''))).toMatchObject({
      shop: 'medusa',
      products: ['Sock, S|S-1|6|Sock|S||', 'Sock, M|S-2|7|Sock|M||', 'Pin|P-1|1||||'],
    });
    expect((await summary(file(8).replace('Price USD', 'Price North [USD]'))).products[1]).toMatch(/S-2\|7/);
    await expect(read(file(8))).rejects.toMatchObject(
      refusal(400, 'ambiguous_columns', /map=Variant Price EUR:listPrice/),
    );
  });

  it('reads Vendure, and gives no variant to the product above a broken row', async () => {
    const file = lines(
      'name ,optionGroups    ,optionValues,sku,price',
      'Pot  ,pot size|colour ,9cm|Sand    ,P-1,3',
      '     ,                ,12cm|Clay   ,P-2,4',
      'Pan, big,size,L,Q-1,5',
      '     ,                ,XL          ,Q-2,6',
    );
    expect(await summary(file)).toMatchObject({
      shop: 'vendure',
      products: [
        'Pot, 9cm, Sand|P-1|3|Pot|9cm|Sand|',
        'Pot, 12cm, Clay|P-2|4|Pot|12cm|Clay|',
        'null:malformed',
        'name:required',
      ],
    });
  });

  it('reads Square', async () => {
    const file = lines(
      'Token,Item Name,Variation Name,SKU,Price,Option Name 1,Option Value 1',
      ',Scone,Regular,S-1,3,,',
      ',Tea,Regular,T-1,2,,',
      ',Tea,Pot,T-2,4,,',
      ',Apron,Small,A-1,15,Size,S',
    );
    expect(await summary(file)).toMatchObject({
      shop: 'square',
      products: [
        'Scone|S-1|3||||',
        'Tea, Regular|T-1|2|Tea|||',
        'Tea, Pot|T-2|4|Tea|||',
        'Apron, S|A-1|15|Apron|S||',
      ],
    });
  });

  it('reads Odoo by its labels and by its technical names', async () => {
    const labelled = lines(
      'Name,Internal Reference,Sales Price,Product Category,Variant Values',
      'Desk,D-1,300,All / Office / Desks,"Legs: Oak,Color: White"',
      'Desk,D-2,320,All / Office / Desks,Legs: Steel',
      ',,,,Color: Black',
    );
    expect(await summary(labelled)).toMatchObject({
      shop: 'odoo',
      products: [
        'Desk, Oak, White|D-1|300|Desk||White|Office > Desks',
        'Desk, Steel, Black|D-2|320|Desk||Black|Office > Desks',
      ],
    });
    expect((await summary('name,default_code,list_price,color\nDesk,D-1,300,4')).products).toEqual([
      'Desk|D-1|300||||',
    ]);
  });

  it("reads Google's feed, and names only the variants that share a title", async () => {
    const file = lines(
      'id\ttitle\tprice\titem_group_id\tcolor\tsize\tproduct_type',
      'V-1\tVest\t9.00 EUR\tV\tRed\tS\tWear > Vests',
      'V-2\tVest\t9.00 EUR\tV\tRed\tMedium\tWear > Vests',
      'H-1\tHat in Teal\t5.00 EUR\tH\tTeal\t\t',
    );
    expect(await summary(file)).toMatchObject({
      shop: 'google',
      products: [
        'Vest, Red, S|V-1|9|Vest|S|Red|Wear > Vests',
        'Vest, Red, Medium|V-2|9|Vest||Red|Wear > Vests',
        'Hat in Teal|H-1|5|||Teal|',
      ],
    });
  });

  it("leaves out a feed's ID that is too long for a number, unless map asks for it", async () => {
    const file = 'id,title,price,image_link\nshop_DE_7012345678901_41234567890123,Vest,9,';
    expect(await summary(file)).toMatchObject({
      products: ['Vest||9||||'],
      warnings: expect.stringMatching(/fit productNumber/),
    });
    expect((await summary(file, { map: ['id:productNumber'] })).products).toEqual(['productNumber:too_long']);
  });

  it.each(['Name,Handle,Price', 'id,title,price', 'productId,Handle,Title,Variant Price'])(
    'sees no shop in %s',
    async (header) =>
      expect((await read(`${header}\n${header.replace(/[^,]+/g, '1')}`)).source.shop).toBeUndefined(),
  );
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openDatabase } from '../support/database.js';
import { newFolder } from '../support/folders.js';
import { image } from '../support/samples.js';
import { startServer } from '../support/server.js';
import { createShopTables } from '../support/shop-tables.js';
import { executablePath, file, usePage } from './browser.js';

/** Keys are any text, and there is no name, price, number or photo. */
const seeds = {
  tables: [
    'CREATE TABLE shop.Grower (Id int IDENTITY PRIMARY KEY, Name nvarchar(40) NOT NULL)',
    `CREATE TABLE shop.Seed (Lot nvarchar(30) PRIMARY KEY, Notes nvarchar(2000), Stage int NOT NULL,
       Organic bit, Harvested date, Tested datetime2(0), GrowerId int REFERENCES Grower (Id), Grams int NOT NULL)`,
    'CREATE TABLE shop.Trait (Lot nvarchar(30) NOT NULL, Word nvarchar(20) NOT NULL, PRIMARY KEY (Lot, Word))',
    `CREATE TABLE shop.Trial (Lot nvarchar(30) NOT NULL, Plot nvarchar(20) NOT NULL, Sprouted int NOT NULL,
       PRIMARY KEY (Lot, Plot))`,
  ],
  mapping: {
    table: 'shop.Seed',
    match: ['Lot'],
    columns: {
      Lot: 'lot',
      Notes: 'notes',
      Stage: { field: 'stage', values: { drying: 0, packed: 1 }, default: 'drying' },
      Organic: 'isOrganic',
      Harvested: 'harvested',
      Tested: 'tested',
      GrowerId: {
        lookup: { table: 'shop.Grower', match: ['Name'], create: true, columns: { Name: 'grower' } },
      },
      Grams: 'grams',
    },
    children: [
      { table: 'shop.Trait', via: 'Lot', each: 'traits', replace: true, columns: { Word: '.' } },
      {
        table: 'shop.Trial',
        via: 'Lot',
        each: 'trials',
        match: ['Plot'],
        columns: { Plot: 'plot', Sprouted: 'sprouted' },
      },
    ],
  },
};

/** Keys are GUIDs, and a photo is a URL. */
const posters = {
  tables: [
    'CREATE TABLE shop.Poster (Id uniqueidentifier PRIMARY KEY, Title nvarchar(60) NOT NULL, Picture nvarchar(300))',
  ],
  mapping: {
    table: 'shop.Poster',
    columns: { Id: { make: 'guid' }, Title: 'name', Picture: { photo: 'url' } },
  },
};

describe.skipIf(!executablePath)("the web page, on a user's own tables", () => {
  let database, server, page;
  const { see, press, imageLoaded } = usePage((opened) => (page = opened));
  const open = (hash = '') => page.goto(`${server.url}/${hash}`);
  const rowsOf = (name) => page.getByRole('region', { name }).locator('tr').allInnerTexts();

  function serve({ tables, mapping }) {
    beforeAll(async () => {
      database = await openDatabase('sqlite');
      await createShopTables(database, tables);
      const path = join(newFolder(), 'mapping.json');
      writeFileSync(path, JSON.stringify({ format: 1, ...mapping }));
      server = await startServer({ environment: { ...database.environment, CATALOG_MAPPING: path } });
    });
    afterAll(() => server?.stop());
  }

  describe('with text keys and no well-known field', () => {
    serve(seeds);

    it('adds a product with an input for each field, and shows all of it', async () => {
      const lot = 'A/7 #2?50% ü';
      await open('#/add');
      await page.getByLabel('Lot').fill(lot);
      expect(await page.locator('form label:visible').allTextContents()).toEqual(['Lot', 'Grams']);
      expect(await page.locator('[type=file]').count()).toBe(0);
      await page.getByLabel('Grams').fill('250');
      await page.getByText('Optional fields').click();
      await page.getByLabel('Notes').fill('Keep dry.\nKeep dark.');
      await page.getByLabel('Stage').selectOption('packed');
      await page.getByLabel('Is organic').selectOption('No');
      await page.getByLabel('Harvested').fill('2025-04-03');
      await page.getByLabel('Tested').fill('2025-05-06T07:08');
      await page.getByLabel('Grower').fill('Hill Farm');
      await page.getByLabel('Traits').fill('early | hardy');
      for (let item = 0; item < 2; item++) await press('Add to trials');
      await page.getByLabel('Plot').first().fill('North');
      await page.getByLabel('Sprouted').first().fill('most');
      await press('Add product');
      await page.locator('#trials-error', { hasText: '"most"' }).waitFor();
      await page.getByLabel('Sprouted').first().fill('93');
      await press('Add product');
      await see(`Added, with the ID ${lot}.`);
      expect(await page.getByLabel('Plot').count()).toBe(0);
      expect(await page.locator('.product').textContent()).toBe(`${lot}ID ${lot}`);
      expect(await server.get(`/api/products/${encodeURIComponent(lot)}`)).toMatchObject({
        notes: 'Keep dry.\nKeep dark.',
        stage: 'packed',
        isOrganic: false,
        harvested: '2025-04-03',
        tested: expect.stringContaining('2025-05-06T07:08:00'),
        grams: 250,
      });

      await page.locator('.product').click();
      await page.reload();
      await page.getByRole('row', { name: 'grower Hill Farm' }).waitFor();
      expect(await page.getByRole('heading').allTextContents()).toEqual([
        `Product ${lot}`,
        lot,
        'Traits',
        'Trials',
      ]);
      expect(await rowsOf('Traits')).toEqual(['Value', 'early', 'hardy']);
      expect(await rowsOf('Trials')).toEqual(['Plot\tSprouted', 'North\t93']);
    });

    it("imports a file by the mapping's fields, and finds the product", async () => {
      await open();
      await see('Each product needs its lot and grams.');
      expect(await page.getByText(/photo|Stock location/).count()).toBe(0);
      await page.getByLabel('Choose files').setInputFiles(file('lots.csv', 'Lot,Mass\nB/1&2,40\n'));
      const offered = page.getByLabel('Mass').locator('option');
      await offered.first().waitFor({ state: 'attached' });
      const { components } = await server.get('/api/openapi.json');
      const known = components.schemas.Column.properties.field.anyOf.flatMap((each) => each.enum ?? []);
      const inputs = known.filter((field) => field !== 'productId');
      expect((await offered.allTextContents()).sort()).toEqual(['(ignore)', ...inputs].sort());
      await page.getByLabel('Mass').selectOption('grams');
      await press('Import 1 row');
      await page.getByRole('link', { name: 'B/1&2' }).click();
      await page.getByRole('row', { name: 'grams 40' }).waitFor();

      await page.getByRole('link', { name: 'Catalog' }).click();
      await page.getByPlaceholder('Lot').fill('1&2');
      await press('Search');
      await expect.poll(() => page.locator('.product strong').allTextContents()).toEqual(['B/1&2']);
    });
  });

  describe('with GUIDs and photos as URLs', () => {
    serve(posters);

    it('shows a photo that was uploaded', async () => {
      await open('#/add');
      await page.getByLabel('Name').fill('Harbour');
      await page.getByLabel('Photo').setInputFiles(file('harbour.png', await image(1)));
      await press('Add product');
      await imageLoaded('.product img');
      await page.locator('.product').click();
      await page.getByRole('heading', { name: 'Harbour' }).waitFor();
      await imageLoaded('.photo img');
      expect(page.url()).toMatch(/#\/products\/[\da-f-]{36}$/i);
    });

    it.each([
      ['https://pictures.example/a.png', 1],
      ['javascript:void(0)', 0],
      ['/images/a.png', 0],
    ])('shows the stored link %s as text, and does not load it', async (link, anchors) => {
      const name = `Linked ${link.slice(0, 5)}`;
      await server.run({ name });
      await database.sql(`UPDATE shop.Poster SET Picture = '${link}' WHERE Title = '${name}'`);
      const urls = [];
      page.on('request', (request) => urls.push(request.url()));
      await open('#/products');
      await page.locator('.product', { hasText: link }).click();
      await page.getByRole('heading', { name }).waitFor();
      expect(await page.locator('.photo').textContent()).toContain(link);
      expect(await page.locator('.photo a').count()).toBe(anchors);
      expect(urls.filter((url) => !url.includes(server.url) || url.includes(link))).toEqual([]);
    });
  });
});

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../support/database.js';
import { newFolder } from '../support/folders.js';
import { image, products } from '../support/samples.js';
import { startServer } from '../support/server.js';
import { executablePath, file, usePage } from './browser.js';

const markup = '<img src=x onerror=alert(1)>';

it.runIf(process.env.REQUIRE_BROWSER)('has a browser to test in', () => expect(executablePath).toBeDefined());

describe.skipIf(!executablePath)('the web page', () => {
  let database, server, page;
  const { see, press, imageLoaded } = usePage((opened) => (page = opened));

  beforeAll(async () => {
    database = await openDatabase('sqlite');
    server = await startServer({ environment: { ...database.environment, CHUNK_ROWS: '10' } });
    await server.get('/api/health');
  });
  afterAll(() => server?.stop());
  beforeEach(() => database.clear());

  const open = (hash = '') => page.goto(`${server.url}/${hash}`);

  it('adds a product by keyboard, with errors beside their fields and text kept as text', async () => {
    await open('#/add');
    await page.getByText('Optional fields').click();
    await page.getByLabel('Size', { exact: true }).fill('Medium');
    await page.getByText('Optional fields').click();
    await page.getByLabel('Name').focus();
    for (const text of [markup, 'free']) {
      await page.keyboard.type(text);
      await page.keyboard.press(text === 'free' ? 'Enter' : 'Tab');
    }
    await see('is not a number');
    await page.locator('#size-error', { hasText: 'at most 5' }).waitFor();
    expect(
      await page.evaluate(() => [document.activeElement.name, document.activeElement.ariaInvalid]),
    ).toEqual(['listPrice', 'true']);

    await page.getByLabel('Price').fill('19.99');
    await page.getByLabel('Size', { exact: true }).fill('M');
    await page.getByLabel('Photo').setInputFiles(file('bell.png', await image(1)));
    await imageLoaded('form img');
    await press('Add product');
    await imageLoaded('.product img');
    const [{ productId, productNumber }] = (await server.get('/api/products')).items;
    expect(await page.locator('.product').textContent()).toBe(
      `${markup}ID ${productId}${productNumber}19.99`,
    );

    await page.getByLabel('Name').fill(markup);
    await page.getByLabel('Price').fill('1');
    await press('Add product');
    await page.locator('#name-error', { hasText: `already used by product ${productId}` }).waitFor();
  });

  it('reads a file with no header, and takes photos from two of its columns', async () => {
    await open();
    const png = async (name, number) => ({ name, mimeType: 'image/png', buffer: await image(number) });
    const files = [file('list.csv', 'Bell,2,a.png,b.png'), await png('a.png', 1), await png('b.png', 2)];
    await page.getByLabel('Choose files').setInputFiles(files);
    await see('header=none');
    await page.getByText('More options').click();
    await page.getByLabel('Header line').fill('none');
    await page.keyboard.press('Tab');
    for (const [at, field] of ['name', 'listPrice', 'photos', 'photos'].entries()) {
      const answered = page.waitForResponse(
        (response) => response.request().method() === 'POST' && response.url().includes(`%23${at + 1}`),
      );
      await page.getByLabel(`#${at + 1}`).selectOption(field);
      await answered;
    }
    await press('Import 1 row');
    await see('completed');
    expect((await server.get('/api/products')).items).toMatchObject([
      { name: 'Bell', photos: [{ fileName: 'a.png' }, { fileName: 'b.png' }] },
    ]);
  });

  it('takes a dropped file through mapping, an option and the dry run to its import', async () => {
    await open();
    const content = `Name;Betrag;Photo;${markup}\nBell;2,400;bell.png;\nHorn;free;;`;
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'list.csv'));
      return transfer;
    }, content);
    await page.dispatchEvent('.drop', 'drop', { dataTransfer });
    await see('No column was recognised as listPrice');

    const photos = join(newFolder(), 'photos');
    mkdirSync(photos);
    writeFileSync(join(photos, 'Bell.png'), await image(1));
    await page.getByLabel('Choose a photo folder').setInputFiles(photos);
    await see('list.csv and 1 photo');
    await page.getByLabel('Betrag').selectOption('listPrice');
    await see('is ambiguous');
    await page.getByLabel('Decimal mark').selectOption('comma');
    await see('"free" is not a number');
    expect(await database.count('Production.Product')).toBe(0);

    await press('Import 1 row');
    await page.waitForURL(/#\/imports\/.+/);
    await page.reload();
    await see('completed');
    const [download] = await Promise.all([page.waitForEvent('download'), press('Download rejected rows')]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('Horn;free;');
    expect((await server.get('/api/products')).items).toMatchObject([
      { listPrice: '2.4000', photos: [{ fileName: 'bell.png' }] },
    ]);
  });

  it('browses and searches the catalog, with its empty and error states', async () => {
    await open('#/products');
    await see('The catalog is empty');
    await server.run(products(30), { query: '?mode=upsert' });
    await page.reload();
    await press('Next');
    await see('P product 29');
    expect(await page.locator('.product').count()).toBe(6);
    await press('Previous');
    await see('P product 0');

    const search = async (text) => (
      await page.getByRole('searchbox').fill(text),
      page.keyboard.press('Enter')
    );
    await search('nothing');
    await see('Nothing matches');
    await page.route('**/api/products?*', (route) => route.abort(), { times: 1 });
    await search('p-17');
    await see('cannot be reached');
    await press('Try again');
    await page.getByRole('link', { name: /P product 17/ }).click();
    await see('reorderPoint');
  });

  it('shows progress, cancels, and retries what failed', async () => {
    await database.sql('CREATE TRIGGER Broken AFTER INSERT ON Product BEGIN DELETE FROM Missing; END');
    const restore = () => database.sql('DROP TRIGGER Broken');
    const [canceled, failed] = await Promise.all(
      ['C', 'F'].map(async (prefix) => (await server.submit(products(3, prefix))).json()),
    );
    try {
      await open(`#/imports/${canceled.correlationId}`);
      await page.getByRole('progressbar').waitFor();
      await press('Cancel');
      await page.locator('.badge.canceled').first().waitFor();
      // The real way there: five deliveries, and then the poison queue.
      expect((await server.finished(failed.correlationId)).state).toBe('failed');
    } finally {
      await restore();
    }
    await page.getByRole('link', { name: 'Imports' }).click();
    await press('Retry failed rows');
    await page.getByRole('row', { name: /completed 3 inserted/ }).waitFor();
    await press('Run now');
    await see('No drift was found');
  });

  it('names an undo, and links to no product that it deleted', async () => {
    const first = await server.run(products(1));
    const { correlationId } = await server.get(`/api/imports/${first.correlationId}/undo`, {
      method: 'POST',
    });
    await server.finished(correlationId);
    await open(`#/imports/${correlationId}`);
    await see('Undo of an import');
    await see('P-0');
    expect(await page.getByRole('table').getByRole('link').count()).toBe(0);
  });

  it('fits a phone', async () => {
    const { correlationId, results } = await server.run([
      ...products(3, 'W'.repeat(20)),
      { name: 'W'.repeat(70), listPrice: 1 },
    ]);
    await page.setViewportSize({ width: 340, height: 700 });
    for (const hash of [
      'upload',
      'add',
      'products',
      `products/${results[0].productId}`,
      'imports',
      `imports/${correlationId}`,
    ]) {
      await open(`#/${hash}`);
      await page.waitForFunction(
        () => document.querySelector('h1') && !document.querySelector('[aria-busy]'),
      );
      expect(await page.evaluate(() => document.documentElement.scrollWidth), hash).toBe(340);
    }
  });

  it('asks for the key, keeps it out of URLs, and calls no other host', async () => {
    const locked = await startServer({ flags: ['--key', 'sesame'] });
    onTestFinished(() => locked.stop());
    const urls = [];
    page.on('request', (request) => urls.push(request.url()));
    const response = await page.goto(`${locked.url}/#/products`);
    expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    for (const [key, then] of [
      ['wrong', 'not accepted'],
      ['sesame', 'The catalog is empty'],
    ]) {
      await page.getByRole('dialog').locator('input').fill(key);
      await page.keyboard.press('Enter');
      await see(then);
    }
    expect(urls.filter((url) => url.includes('sesame') || !url.startsWith(locked.url))).toEqual([]);
  });
});

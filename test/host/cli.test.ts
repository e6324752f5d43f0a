import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { newFolder } from '../support/folders.js';
import { image } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';
import { startProxy } from '../support/tcp-proxy.js';

describe('the command line', () => {
  const folder = newFolder();
  const key = { CATALOG_INGEST_KEY: 'a key for the tests' };
  let server;
  beforeAll(async () => (server = await startServer({ environment: key })));
  afterAll(() => server.stop());

  const cli = (...args) =>
    runCommand(args, { cwd: folder, environment: { ...key, CATALOG_INGEST_URL: server.url } });
  const write = (name, content) => (writeFileSync(join(folder, name), content), name);
  const authorised = { headers: { 'x-functions-key': key.CATALOG_INGEST_KEY } };

  it('imports, shows errors by line, writes the identities, and is safe to run again', async () => {
    const file = write('list.csv', 'sku,name,price\nA,Bell,1\n\nB,Horn,free');
    const first = await cli('import', file, '--out', 'ids.csv');
    expect(first).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/1 inserted, 1 rejected\n {2}line 4: listPrice "free"/),
    });
    const { items } = await server.get('/api/products?productNumber=A', authorised);
    expect(readFileSync(join(folder, 'ids.csv'), 'utf8')).toContain(`1,2,,inserted,${items[0].productId},A,`);

    const again = JSON.parse((await cli('import', file, '--json')).stdout);
    expect(again).toMatchObject({
      counts: { inserted: 1 },
      warnings: [expect.stringContaining('--again')],
      firstErrors: [{ line: 4 }],
    });
    expect((await cli('status', again.correlationId)).stdout).toContain('1 inserted');
    expect((await cli('import', file, '--again')).stdout).toContain('2 rejected');
  });

  it('names the shop, and passes on the options for reading', async () => {
    const file = write(
      'shop.csv',
      'Title row\nItem Name,Variation Name,SKU,Price,Color\nA &amp; B,Pot,SQ,4,',
    );
    const flags = ['--upsert', '--header', '2', '--text', 'repair', '--empty', 'clear'];
    expect((await cli('import', file, ...flags)).stdout).toMatch(/Read as an export of: square\n(?!Ignored)/);
    const nameNow = async () =>
      (await server.get('/api/products?productNumber=SQ', authorised)).items[0].name;
    expect(await nameNow()).toBe('A & B, Pot');
    await cli('import', file, ...flags, '--shop', 'none');
    expect(await nameNow()).toBe('A & B');
  });

  it('applies an upsert each time, and a dry run never', async () => {
    const setPrice = async (price, ...flags) =>
      (await cli('import', write('price.csv', `sku,name,price\nU,Up,${price}`), '--upsert', ...flags)).stdout;
    expect(await setPrice(1, '--dry-run')).toContain('1 inserted. Nothing was written');
    expect(
      [await setPrice(1), await setPrice(2), await setPrice(1)].map((text) => /1 row: 1 (\w+)/.exec(text)[1]),
    ).toEqual(['inserted', 'updated', 'updated']);
  });

  it('shows a misread price list, and takes it back', async () => {
    await cli('import', write('mugs.csv', 'sku,name,price\nM1,Mug,14.50\nM2,Cup,3'));
    const file = write('misread.csv', 'sku,price\nM2,3.10\nM1,1450');
    const shown =
      /Changes: listPrice in 2\n {2}line 3, M1: listPrice: 14.5000 → 1450.0000 \(large\)\n {2}line 2, M2/;
    expect((await cli('import', file, '--upsert', '--dry-run')).stdout).toMatch(shown);
    const { stdout } = await cli('import', file, '--upsert', '--out', 'changes.csv');
    expect(stdout).toMatch(shown);
    expect(readFileSync(join(folder, 'changes.csv'), 'utf8')).toContain('14.5000 → 1450.0000');

    const undo = /catalog-ingest (undo \S+)/.exec(stdout)[1].split(' ');
    const price = async () =>
      (await server.get('/api/products?productNumber=M1', authorised)).items[0].listPrice;
    expect((await cli(...undo, '--dry-run')).stdout).toContain('2 updated. Nothing was written');
    expect(await price()).toBe('1450.0000');
    expect(await cli(...undo)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1450.0000 → 14.5000'),
    });
    expect(await price()).toBe('14.5000');
    expect((await cli(...undo)).stdout).toContain('undone before');
  });

  it('deletes each time that it is asked to, by number or by ID', async () => {
    const file = write('gone.csv', 'sku,name,price\nG,Gone,1');
    for (let time = 0; time < 2; time++) {
      await cli('import', file, '--upsert');
      expect((await cli('import', file, '--delete')).stdout).toContain('1 deleted');
    }
    await cli('import', file, '--upsert', '--out', 'gone-ids.csv');
    expect((await cli('import', 'gone-ids.csv', '--delete', '--match', 'productId')).stdout).toContain(
      '1 deleted',
    );
    expect((await cli('import', file, '--delete', '--upsert')).code).toBe(2);
    expect((await cli('import', file, '--match', 'productId')).code).toBe(2);
  });

  it('resends an upload whose answer was lost, and imports it once', async () => {
    const proxy = await startProxy('127.0.0.1', Number(new URL(server.url).port));
    proxy.cutsNextReply = true;
    const { code, stdout } = await cli(
      'import',
      write('once.csv', 'name,price\nOnce,1'),
      '--again',
      '--url',
      `http://127.0.0.1:${proxy.port}`,
    );
    proxy.close();
    expect([code, stdout, proxy.cutsNextReply]).toEqual([0, expect.stringContaining('1 inserted'), false]);
    expect(server.output()).toContain('Sent again');
  });

  it('imports a folder of photos that is larger than one request', async () => {
    mkdirSync(join(folder, 'photos/deep'), { recursive: true });
    const photos = [];
    for (let index = 0; index < 6; index++) {
      photos.push(Buffer.concat([await image(index, 'jpeg'), randomBytes(18 * 1024 * 1024)]));
      write(`photos/deep/${index}.jpg`, photos[index]);
    }
    const rows = photos.map(
      (_photo, index) => `L${index};Large ${index};${index === 5 ? '1,5' : '2,400'};${index}.JPG`,
    );
    const file = write(
      'large.csv',
      ['sku;name;price;photo', 'X;Missing;1;none.jpg', ...rows, 'l0;Twice;1;'].join('\n'),
    );
    const report = JSON.parse(
      (await cli('import', file, '--photos', 'photos', '--json', '--out', 'large-ids.csv')).stdout,
    );
    expect(report).toMatchObject({
      correlationIds: { length: 2 },
      counts: { inserted: 6, rejected: 2 },
      firstErrors: [{ line: 2 }, { line: 9 }],
    });

    const [product] = (await server.get('/api/products?productNumber=L4', authorised)).items;
    expect(product).toMatchObject({ listPrice: '2.4000', photos: [{ fileName: '4.JPG' }] });
    expect(
      Buffer.from(await (await server.request(product.photos[0].url, authorised)).arrayBuffer()).equals(
        photos[4],
      ),
    ).toBe(true);
    expect(readFileSync(join(folder, 'large-ids.csv'), 'utf8')).toContain(
      `6,7,,inserted,${product.productId},L4,`,
    );
  });

  it('exports and reconciles', async () => {
    await cli('import', write('one.csv', 'sku,name,price\nE,Exported,1'));
    expect((await cli('export')).stdout).toContain(',Exported,E,1.0000,');
    await cli('export', '--out', 'all.ndjson');
    expect((await cli('import', 'all.ndjson', '--upsert')).stdout).toMatch(/(\d+) rows?: \1 unchanged/);
    expect(await cli('reconcile')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Photos of no product: 0'),
    });
  });

  it('tells by its exit code what went wrong', async () => {
    const failure = (code, pattern) => ({ code, stderr: expect.stringMatching(pattern) });
    expect(await cli('import', 'nothing.csv')).toMatchObject(failure(2, /nothing.csv does not exist/));
    expect(await cli('import', write('vague.csv', 'name;price\nV;2,400'))).toMatchObject(
      failure(2, /--decimal/),
    );
    expect(await cli('import', '--fast')).toMatchObject(failure(2, /unknown option/));
    expect(await runCommand(['reconcile', '--url', server.url])).toMatchObject(
      failure(2, /CATALOG_INGEST_KEY/),
    );
    const closed = await startProxy('127.0.0.1', Number(new URL(server.url).port));
    closed.close();
    expect(await cli('reconcile', '--url', `http://127.0.0.1:${closed.port}`)).toMatchObject(
      failure(3, /cannot be reached/),
    );
    expect(await cli('--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('Exit codes') });
  });
});

import { crc32 } from 'node:zlib';
import { afterEach, describe, expect, it } from 'vitest';
import { limits } from '../../shared/files/limits.js';
import { read, refusal } from '../support/read.js';
import { form, image, inline, zip } from '../support/samples.js';

describe('formats', () => {
  it.each(['application/vnd.ms-excel', 'application/x-www-form-urlencoded', 'application/json', undefined])(
    'reads CSV that is sent as %s',
    async (type) =>
      expect((await read({ bytes: [Buffer.from('name,price\nA,1')], type })).source.format).toBe('csv'),
  );

  it('reads a real URL-encoded form', async () => {
    expect((await read('name=Caf%C3%A9+Bell&price=5')).values).toEqual([
      { name: 'Café Bell', listPrice: '5.0000' },
    ]);
  });

  it.each([
    ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', 415, /save as xlsx/],
    ['%PDF-1.7', 415, /PDF/],
    ['<?xml version="1.0"?><a/>', 415, /XML/],
    ['\0\0\0\x01\x02\0\0\x03', 415, /binary/],
    ['just some words', 415, /No products/],
    ['', 400, /empty/],
    ['[]', 400, /no products/],
    ['// exported\n[{"name":"A"}]', 400, /comment/],
    ['PK\x03\x04 and no more', 400, /damaged/],
  ])('refuses %j', async (content, status, message) => {
    await expect(read(Buffer.from(content, 'latin1'))).rejects.toMatchObject({
      status,
      message: expect.stringMatching(message),
    });
  });

  it('refuses an option that it does not know, or that is sent as a form field', async () => {
    await expect(read('name,price\nA,1', { dryrun: 'true' })).rejects.toMatchObject(
      refusal(400, 'bad_option', /"dryrun".*dryRun/),
    );
    await expect(read(form(['file', 'name,price\nA,1', 'a.csv'], ['dryRun', 'true']))).rejects.toMatchObject({
      status: 400,
    });
    await expect(read(form(['name', 'A'], ['price', '1'], ['dryRun', 'true']))).rejects.toMatchObject({
      status: 400,
    });
  });
});

describe('limits', () => {
  const original = { ...limits };
  afterEach(() => Object.assign(limits, original));

  it('stops reading a request at 100 MB', async () => {
    let sent = 0;
    function* endless() {
      for (; sent < 200; sent++) yield Buffer.alloc(1024 * 1024, 'a');
    }
    await expect(read({ bytes: endless() })).rejects.toMatchObject(refusal(413, 'too_large', /100 MB/));
    expect(sent).toBe(100);
  });

  it('refuses too many rows', async () => {
    limits.rows = 2;
    expect((await read('name,price\nA,1\nB,1')).rows).toHaveLength(2);
    await expect(read('name,price\nA,1\nB,1\nC,1')).rejects.toMatchObject(
      refusal(413, 'too_large', /2 rows/),
    );
  });

  it('refuses a zip that unpacks to too much, also when it lies about that', async () => {
    const file = await zip({ 'a.csv': `name,price\n${'A,1\n'.repeat(1000)}` });
    const sizeAt = file.lastIndexOf('PK\x01\x02') + 24;
    file.writeUInt32LE(600 * 1024 * 1024, sizeAt);
    await expect(read(file)).rejects.toMatchObject(refusal(413, 'too_large', /500 MB/));
    file.writeUInt32LE(20, sizeAt);
    await expect(read(file)).rejects.toMatchObject({ status: 400 });
  });

  it('refuses deep JSON, huge values, endless lines and too many columns', async () => {
    const files = [
      '['.repeat(100),
      `[{"a":[${'0,'.repeat(60_000)}0]}]`,
      `name,price\n"${'x'.repeat(3e6)}`,
      `name,price${',c'.repeat(1000)}\nA,1`,
    ];
    for (const file of files) await expect(read(file)).rejects.toMatchObject({ status: 413 });
  });

  it('rejects the row of a cell or an image that is too large', async () => {
    const huge = await image(1);
    huge.writeUInt32BE(11_000, 16);
    huge.writeUInt32BE(11_000, 20);
    huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29);
    const heavy = Buffer.concat([await image(1), Buffer.alloc(limits.imageBytes)]);
    const rows = [
      { name: 'x'.repeat(40_000) },
      { name: 'B', photos: [inline(huge)] },
      { name: 'C', photos: ['c.png'] },
    ];
    const file = JSON.stringify(rows.map((row) => ({ ...row, price: 1 })));
    const { errors } = await read(form(['file', file, 'a.json'], ['photo', heavy, 'c.png']));
    expect(errors).toEqual(['name:too_long', 'photos:image_too_large', 'photos:image_too_large']);
  });
});

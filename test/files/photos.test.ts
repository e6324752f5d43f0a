import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { makeThumbnail } from '../../shared/files/images/thumbnail.js';
import { read, refusal } from '../support/read.js';
import { form, image, inline, workbook, zip } from '../support/samples.js';

const withPhoto = (bytes, fileName = 'a.jpg') =>
  read(form(['name', 'A'], ['listPrice', '1'], ['photo', bytes, fileName]));

describe('images', () => {
  it.each(['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff'])(
    'takes %s by its bytes, and makes its thumbnail',
    async (format) => {
      const bytes = await image(1, format, { width: 600, height: 300 });
      expect([...(await withPhoto(bytes, 'wrong.txt')).images.values()]).toEqual([bytes]);
      expect(await sharp((await makeThumbnail(bytes)).bytes).metadata()).toMatchObject({
        width: 240,
        height: 120,
      });
    },
  );

  it.each([
    ['<svg xmlns="http://www.w3.org/2000/svg"/>', /SVG.*Send JPEG/],
    ['\0\0\0\x18ftypheic\0\0\0\0mif1heic', /HEIC.*Send JPEG/],
    ['hello', /not an image.*Send JPEG/],
    ['\xff\xd8\xff\xe0', /damaged/],
  ])('rejects %j and says what to send', async (content, message) => {
    const { rows, images } = await withPhoto(Buffer.from(content, 'latin1'));
    expect(rows[0].errors).toEqual([
      { field: 'photos', code: expect.any(String), message: expect.stringMatching(message) },
    ]);
    expect(images.size).toBe(0);
  });

  it('turns a sideways photo upright', async () => {
    const sideways = await sharp(await image(1, 'jpeg', { width: 600, height: 300 }))
      .withMetadata({ orientation: 6 })
      .toBuffer();
    expect(await sharp((await makeThumbnail(sideways)).bytes).metadata()).toMatchObject({
      width: 120,
      height: 240,
    });
  });

  it('keeps the bytes of a part that has no file name', async () => {
    const bytes = await image(1);
    const part = (name) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
    const body = [`${part('name')}A\r\n${part('price')}1\r\n${part('photo')}`, bytes, '\r\n--b--\r\n'].map(
      (piece) => Buffer.from(piece),
    );
    expect([
      ...(await read({ bytes: body, type: 'multipart/form-data; boundary=b' })).images.values(),
    ]).toEqual([bytes]);
    await expect(
      read({ bytes: body.slice(0, 2), type: 'multipart/form-data; boundary=b' }),
    ).rejects.toMatchObject({ code: 'bad_form' });
    await expect(read({ bytes: body, type: 'multipart/form-data' })).rejects.toMatchObject({
      code: 'bad_form',
    });
  });
});

describe('photo names', () => {
  const csv = (...cells) =>
    `name,price,photos\n${cells.map((cell, index) => `N${index},1,"${cell}"`).join('\n')}`;

  it('matches in any case and folder, and rejects a name with no image', async () => {
    const file = csv(
      'A.PNG|b, c.png',
      'C:\\Photos\\a.png, b, c.png',
      'missing.png',
      'https://shop.example/x.jpg',
    );
    const { rows, errors, warnings } = await read(
      form(
        ['file', file, 'p.csv'],
        ['photo', await image(1), 'a.png'],
        ['photo', await image(2), 'b, c.png'],
      ),
    );
    expect(rows.map(({ photos }) => photos?.length)).toEqual([2, 2, undefined, undefined]);
    expect(errors).toEqual([undefined, undefined, 'photos:photo_not_found', undefined]);
    expect(warnings).toMatch(/URLs/);
  });

  it('only warns when the upload has no images', async () => {
    expect(await read(csv('a.png'))).toMatchObject({
      errors: [undefined],
      warnings: expect.stringMatching(/no images/),
    });
  });

  it('reads a zip with folders and clutter, and tells namesakes by their folder', async () => {
    const file = await zip({
      'Shop/LIST.CSV': csv('red/1.png', 'Blue/1.PNG', '1.png', 'cafe\u0301.png'),
      'Shop/red/1.png': await image(1),
      'Shop/blue/1.png': await image(2),
      'Shop/caf\u00e9.png': await image(3),
      'Shop/README.txt': 'hello',
      '__MACOSX/Shop/._LIST.CSV': 'x',
    });
    const { errors, rows, images } = await read(file);
    expect(errors).toEqual([undefined, undefined, 'photos:ambiguous', undefined]);
    expect(images.get(rows[1].photos[0].hash)).toEqual(await image(2));
  });

  it('reads a workbook in a zip, and refuses a zip with no list or two', async () => {
    const book = await workbook({
      S: [
        ['name', 'price', 'image'],
        ['A', 1, 'a.png'],
      ],
    });
    expect((await read(await zip({ 'a.xlsx': book, 'a.png': await image(1) }))).images.size).toBe(1);
    await expect(read(await zip({ 'a.png': await image(1) }))).rejects.toMatchObject(
      refusal(400, 'unreadable', /no file of products/),
    );
    await expect(read(await zip({ 'a.csv': 'x', 'b.csv': 'x' }))).rejects.toMatchObject(
      refusal(400, 'unreadable', /"a.csv", "b.csv"/),
    );
  });

  it('takes base64, allows 20 photos, and shortens a long name with a warning', async () => {
    const many = await Promise.all(
      Array.from({ length: 21 }, async (_, index) => inline(await image(index))),
    );
    const long = inline(await image(1), `${'x'.repeat(60)}.png`);
    const lists = [many.slice(1), many, [{ fileName: 'a.png', data: '!!' }], [long]];
    const { errors, rows } = await read(
      lists.map((photos, index) => ({ name: `N${index}`, price: 1, photos })),
    );
    expect(errors).toEqual([undefined, 'photos:too_many', 'photos:invalid', undefined]);
    expect(rows[3]).toMatchObject({
      photos: [{ fileName: `${'x'.repeat(45)}….png` }],
      warnings: [{ code: 'renamed' }],
    });
  });
});

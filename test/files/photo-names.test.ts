import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read } from '../support/read.js';
import { form, image, zip } from '../support/samples.js';

const csv = (cells) => `name,price,photos\n${cells.map((cell, at) => `N${at},1,"${cell}"`).join('\n')}`;

/** For each row, the place among `images` of its photo, or else its error. */
function placesIn({ rows, images: stored }, images) {
  return rows.map(({ photos, errors }) => {
    const bytes = stored.get(photos?.[0].hash);
    return errors?.[0].code ?? (bytes ? images.findIndex((each) => each.equals(bytes)) : 'none');
  });
}

async function match(cells, paths, listPath = 'list.csv') {
  const images = await Promise.all(paths.map((_, at) => image(at)));
  const files = Object.fromEntries(paths.map((path, at) => [path, images[at]]));
  return placesIn(await read(await zip({ [listPath]: csv(cells), ...files })), images);
}

describe('the folder in a photo name', () => {
  const missing = 'photo_not_found';

  it.each([
    [['A/1.jpg', 'B/1.jpg'], ['A/1.jpg'], 'list.csv', [0, missing]],
    [['B/1.jpg', 'a\\1.JPG', './A/1.jpg', '1.jpg'], ['A/1.jpg'], 'list.csv', [missing, 0, 0, 0]],
    [['B/1.jpg', '2.jpg'], ['A/1.jpg', 'A/2.jpg'], 'list.csv', [missing, 1]],
    [['B/1.jpg', 'A/1.jpg'], ['Shop/A/1.jpg'], 'Shop/list.csv', [missing, 0]],
    [['B/1.jpg', 'A/1.jpg'], ['A/1.jpg'], 'A/list.csv', [missing, 0]],
    [['BA/1.jpg', '2023/A/1.jpg', 'A/1.jpg'], ['2024/A/1.jpg'], 'list.csv', [missing, missing, 0]],
    [['C:\\B\\1.jpg', 'C:\\A\\1.jpg'], ['A/1.jpg'], 'list.csv', [missing, 0]],
    [['https://shop.example/B/1.jpg', 'https://shop.example/A/1.jpg'], ['A/1.jpg'], 'list.csv', ['none', 0]],
    [['C:\\C\\1.jpg'], ['A/1.jpg', 'B/2.jpg'], 'list.csv', [missing]],
  ])('never matches another one: %j among %j', async (cells, paths, listPath, expected) => {
    expect(await match(cells, paths, listPath)).toEqual(expected);
  });

  it.each([
    [
      ['C:\\Photos\\1.jpg', 'https://shop.example/p/1.jpg?v=2', 'img/1.jpg'],
      ['1.jpg'],
      'list.csv',
      [0, 0, 0],
    ],
    [['C:\\Photos\\1.jpg', 'img/1.jpg'], ['Shop/1.jpg'], 'Shop/list.csv', [0, 0]],
    [['https://shop.example/p/1.jpg', '/media/2.jpg'], ['img/1.jpg', 'img/2.jpg'], 'list.csv', [0, 1]],
    [['D:\\x\\red\\1.jpg', 'img/blue/1.jpg'], ['Shop/red/1.jpg', 'Shop/blue/1.jpg'], 'Shop/list.csv', [0, 1]],
    [['1.jpg', 'A/1.jpg', 'x/A/1.jpg'], ['1.jpg', 'A/1.jpg'], 'list.csv', [0, 1, 1]],
  ])('may be left out on either side: %j among %j', async (cells, paths, listPath, expected) => {
    expect(await match(cells, paths, listPath)).toEqual(expected);
  });

  it('gives a warning where two of them find one image that has none', async () => {
    const file = await zip({
      'list.csv': csv(['A/1.jpg', 'x/A/1.jpg', '1.jpg', 'B/1.jpg']),
      '1.jpg': await image(1),
    });
    const { rows, warnings } = await read(file);
    expect(rows.map((row) => row.warnings?.[0].code)).toEqual([
      undefined,
      undefined,
      undefined,
      'same_image',
    ]);
    expect(warnings).toMatch(/different folders/);
  });

  it('is named in the error', async () => {
    const { rows } = await read(await zip({ 'list.csv': csv(['B/1.jpg']), 'A/1.jpg': await image(1) }));
    expect(rows[0].errors[0].message).toMatch(/"B\/1.jpg" matches no image.*"A\/1.jpg" is in another folder/);
  });
});

describe('a percent-encoded name', () => {
  it.each([
    ['https://shop.example/Gr%C3%BCner%20Krug.jpg?v=1', 'Grüner Krug.jpg', 'Grüner Krug.jpg'],
    ['https://shop.example/Gru%CC%88ner%20Krug.jpg', 'Grüner Krug.jpg', 'Grüner Krug.jpg'],
    ['https://shop.example/Gr%c3%bcner%20Krug.jpg', 'Gru\u0308ner Krug.jpg', 'Grüner Krug.jpg'],
    ['https://shop.example/Gr%FCn.jpg', 'Grün.jpg', 'Grün.jpg'],
    ['/media/No%20%231.jpg', 'No #1.jpg', 'No #1.jpg'],
    ['https://shop.example/a%20b.jpg', 'a%20b.jpg', 'a%20b.jpg'],
    ['100%.jpg', '100%.jpg', '100%.jpg'],
  ])('%s finds %s', async (cell, uploaded, fileName) => {
    const { rows } = await read(form(['file', csv([cell]), 'list.csv'], ['photo', await image(1), uploaded]));
    expect(rows[0].photos).toMatchObject([{ fileName }]);
  });
});

/** A zip as Windows writes it: stored entries whose names are plain bytes, with no flag. */
function legacyZip(entries) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, content, extra = Buffer.alloc(0)] of entries) {
    const common = Buffer.alloc(26);
    common.writeUInt32LE(crc32(content), 10);
    common.writeUInt32LE(content.length, 14);
    common.writeUInt32LE(content.length, 18);
    common.writeUInt16LE(name.length, 22);
    common.writeUInt16LE(extra.length, 24);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    const body = Buffer.concat([Buffer.from('PK\x03\x04'), common, name, extra, content]);
    bodies.push(body);
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\0\0'), common, place, name, extra]));
    offset += body.length;
  }
  const end = Buffer.alloc(18);
  end.writeUInt16LE(entries.length, 4);
  end.writeUInt16LE(entries.length, 6);
  end.writeUInt32LE(Buffer.concat(directory).length, 8);
  end.writeUInt32LE(offset, 12);
  return Buffer.concat([...bodies, ...directory, Buffer.from('PK\x05\x06'), end]);
}

describe('names in a zip that does not say their code page', () => {
  it.each([
    ['cp850', undefined, ['Grün.jpg', 'Größe/Øl.jpg']],
    ['cp852', undefined, ['Żółć.jpg', 'Čaj/hrnek žlutý.jpg']],
    ['cp866', undefined, ['Кружка.jpg', 'тип.jpg', 'Фото/р.jpg']],
    ['cp932', undefined, ['表示.jpg', '写真/赤.jpg']],
    ['utf-8', undefined, ['Żółć.jpg', 'Кружка.jpg']],
    ['cp852', 'windows-1250', ['Żółć.jpg', 'Łyżka.jpg']],
    ['cp866', 'utf-16le', ['Кружка.jpg', 'Чай.jpg']],
    ['koi8-r', 'koi8-r', ['Кружка.jpg', 'Чай.jpg']],
  ])('are matched in %s, with encoding=%s', async (codePage, encoding, names) => {
    const images = await Promise.all(names.map((_, at) => image(at)));
    const file = legacyZip([
      [Buffer.from('list.csv'), iconv.encode(csv(names), encoding ?? 'utf-8')],
      ...names.map((name, at) => [iconv.encode(name, codePage), images[at]]),
    ]);
    const result = await read(file, { encoding });
    expect(placesIn(result, images)).toEqual([...names.keys()]);
    expect(result.rows[0].photos[0].fileName).toBe(names[0]);
  });

  it('are taken from the Unicode field where there is one', async () => {
    const [raw, name] = [Buffer.from('____.jpg'), Buffer.from('שלום.jpg')];
    const head = Buffer.from([0x75, 0x70, name.length + 5, 0, 1, 0, 0, 0, 0]);
    head.writeUInt32LE(crc32(raw), 5);
    const bytes = await image(1);
    const file = legacyZip([
      [Buffer.from('list.csv'), Buffer.from(csv(['שלום.jpg']))],
      [raw, bytes, Buffer.concat([head, name])],
    ]);
    expect(placesIn(await read(file), [bytes])).toEqual([0]);
  });
});

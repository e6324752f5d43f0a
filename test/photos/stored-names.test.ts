import { describe, expect, it } from 'vitest';
import { blobNames } from '../../shared/imports/stored/blob-names.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { layouts } from '../support/photo-layouts.js';
import { form, image, inline } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

const letters = [...'abcd'];
const images = Object.fromEntries(
  await Promise.all(
    letters.map(async (letter, at) => [letter, await image(at, 'png', { width: 30 + 20 * at })]),
  ),
);
const sent = (names) => [...names].map((letter) => inline(images[letter], `${letter}.png`));

/** The product's photos by their bytes, as in `ac`. */
async function lettersOf(world, at = 0) {
  const { photos } = (await world.products())[at];
  expect(photos.map(({ primary }) => primary)).toEqual(photos.map((_, place) => place === 0));
  const files = await Promise.all(photos.map(({ photoId }) => world.photo(photoId)));
  return files.map(({ bytes }) => letters.find((letter) => images[letter].equals(bytes))).join('');
}

function edit(cell, uploads = {}) {
  const photos = Object.entries(uploads).map(([name, bytes]) => ['photo', bytes, name]);
  return form(['file', `name,photos\nMug,${cell}`, 'list.csv'], ...photos);
}

onBothEngines('the name of a stored photo', (engine) => {
  const world = useWorld(engine);
  const insert = (photos = sent('abc')) => world.run({ name: 'Mug', listPrice: 1, photos });

  it('keeps it, and the others go', async () => {
    const [a, , c] = (await insert()).results[0].photoIds;
    const dryRun = await world.upsert(edit('a.png|c.png'), { dryRun: true });
    expect(dryRun.results[0].changes).toMatchObject([
      { field: 'photos', from: { length: 3 }, to: [{ photoId: a }, { photoId: c }] },
    ]);
    expect(await lettersOf(world)).toBe('abc');

    const status = await world.upsert(edit('A.PNG|photos/c.png'));
    expect(status).toMatchObject({ warnings: [], results: [{ outcome: 'updated', photoIds: [a, c] }] });
    expect(await lettersOf(world)).toBe('ac');
    expect(outcomesOf(await world.upsert(edit('a.png|c.png')))).toEqual(['unchanged']);
    await world.undo(status);
    expect(await lettersOf(world)).toBe('abc');
  });

  it('yields to an uploaded image of that name', async () => {
    await insert();
    await world.upsert(edit('a.png|b.png|c.png', { 'b.png': images.d }));
    expect(await lettersOf(world)).toBe('adc');
  });

  it('is not linked twice when its image is sent under another name', async () => {
    await insert();
    await world.upsert(edit('b.png|copy.png|a.png|a.png', { 'copy.png': images.b }));
    expect(await lettersOf(world)).toBe('ba');
  });

  it('counts for its own product only, and an unknown one rejects the row', async () => {
    await insert();
    const file = 'name,price,photos\nMug,1,a.png|typo.png|d.png\nCup,1,a.png';
    const status = await world.upsert(form(['file', file, 'list.csv'], ['photo', images.d, 'd.png']));
    expect(outcomesOf(status)).toEqual(['rejected:photo_not_found', 'rejected:photo_not_found']);
    expect(await lettersOf(world)).toBe('abc');
  });

  it('removes nothing beside an unknown one, when the upload has no images', async () => {
    await insert();
    const status = await world.upsert('name,price,photos\nMug,1,a.png|typo.png\nCup,1,x.png');
    expect(status.results).toMatchObject([
      { outcome: 'unchanged', warnings: [{ code: 'photo_not_found' }] },
      { outcome: 'inserted', photoIds: [], warnings: [{ code: 'photo_not_found' }] },
    ]);
    expect(status.warnings).toEqual([expect.stringMatching(/In 2 rows.*no images/)]);
    expect(outcomesOf(await world.undo(status))).toEqual(['deleted']);
  });

  it('removes nothing beside a URL that is not fetched', async () => {
    await insert();
    await world.upsert(edit('a.png|https://shop.example/x.png', { 'a.png': images.d }));
    expect(await lettersOf(world)).toBe('dbc');
  });

  it('is found in full where it was stored shortened', async () => {
    const long = `${'x'.repeat(60)}.png`;
    await insert([...sent('a'), inline(images.b, long)]);
    await world.upsert(edit(long));
    expect(await lettersOf(world)).toBe('b');
  });

  it('must tell namesakes apart', async () => {
    const { photoIds } = (await insert([inline(images.a), inline(images.b)])).results[0];
    expect(outcomesOf(await world.upsert(await world.export({ format: 'csv' })))).toEqual(['unchanged']);
    expect(outcomesOf(await world.upsert(edit('photo.png')))).toEqual(['rejected:ambiguous']);
    await world.upsert(edit(`photo-${photoIds[1]}`));
    expect(await lettersOf(world)).toBe('b');
  });

  it('cannot take a product past 20 photos', async () => {
    const many = await Promise.all(
      Array.from({ length: 20 }, async (_, at) => inline(await image(at + 9), `${at}.png`)),
    );
    await insert(many);
    const names = many.map(({ fileName }) => fileName);
    expect(outcomesOf(await world.upsert({ name: 'Mug', photos: [...names, ...sent('a')] }))).toEqual([
      'rejected:too_many',
    ]);
  });

  it('does not undo what a later import has set', async () => {
    await insert();
    await world.submit(edit('a.png'), { mode: 'upsert' });
    const [late] = await world.take();
    await world.upsert(edit('a.png|b.png|c.png'));
    await world.deliver(late);
    expect(await lettersOf(world)).toBe('abc');
  });

  it('raises the format of its own manifest only', async () => {
    const formatOf = async ({ correlationId }) =>
      JSON.parse((await world.services.storage.blobs.get(blobNames.manifest(correlationId))).bytes).format;
    expect(await formatOf(await insert())).toBe(1);
    expect(await formatOf(await world.upsert(edit('https://shop.example/a.png')))).toBe(1);
    expect(await formatOf(await world.upsert(edit('a.png')))).toBe(3);
  });
});

onBothEngines('the name of a stored photo, under a mapping', (engine) => {
  const world = useMappedWorld(engine);

  describe.each(Object.keys(layouts))('with %s', (layout) => {
    const [tables, mapping, room] = layouts[layout];

    async function start() {
      await world.start(tables, mapping);
      await world.run({ name: 'Mug', photos: sent('abc') });
      const { photos } = JSON.parse(await world.export({ format: 'ndjson' }));
      return { a: photos[0], b: photos[1], c: photos[2], d: 'd.png' };
    }

    it('comes back unchanged from an export and from the catalog', async () => {
      await start();
      const uploads = [await world.export({ format: 'csv' }), await world.products()];
      for (const upload of uploads)
        expect(await world.upsert(upload)).toMatchObject({ warnings: [], counts: { unchanged: 1 } });
    });

    it.runIf(room > 1)('is removed, moved and added to, and each is undone', async () => {
      const names = await start();
      for (const wanted of ['ac', 'bc', 'cba', 'abcd', 'dca']) {
        const cell = [...wanted].map((letter) => names[letter]).join('|');
        const upload = () => edit(cell, wanted.includes('d') ? { 'd.png': images.d } : {});
        const { results } = await world.upsert(upload(), { dryRun: true });
        expect(results[0].changes).toMatchObject([{ field: 'photos', to: { length: wanted.length } }]);
        const status = await world.upsert(upload());
        expect([outcomesOf(status), await lettersOf(world)]).toEqual([['updated'], wanted]);
        expect([outcomesOf(await world.undo(status)), await lettersOf(world)]).toEqual([['updated'], 'abc']);
      }
    });
  });

  it('keeps its ID when an earlier one goes', async () => {
    await world.start(...layouts['a child with a key of its own'].slice(0, 2));
    const [a, , c] = (await world.run({ name: 'Mug', photos: sent('abc') })).results[0].photoIds;
    expect((await world.upsert(edit('a.png|c.png'))).results[0].photoIds).toEqual([a, c]);
  });

  it("fills the product's own columns when it becomes the first", async () => {
    await world.start(...layouts['a list, and the first in the row too'].slice(0, 2));
    await world.run({ name: 'Mug', photos: sent('abc') });
    await world.upsert(edit('c.png|a.png'));
    const [{ main }] = await world.rows('SELECT Main AS main FROM shop.Item');
    expect(Buffer.from(main)).toEqual(images.c);
  });

  it('is not taken for a link where the table holds URLs', async () => {
    await world.start(...layouts['a list of URLs'].slice(0, 2));
    await world.run({ name: 'Mug', photos: sent('abc') });
    await world.upsert(edit('c.png|a.png'));
    expect(await lettersOf(world)).toBe('ca');
    await world.upsert(edit(`photo-${(await world.products())[0].photos[1].photoId}`));
    expect(await lettersOf(world)).toBe('a');
  });
});

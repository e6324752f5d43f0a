import { beforeEach, expect, it, vi } from 'vitest';
import { limits } from '../../shared/files/limits.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { item, layouts, mapping } from '../support/photo-layouts.js';
import { answer, usePhotoServer } from '../support/photo-server.js';
import { form, image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

const images = await Promise.all(Array.from({ length: 40 }, (_, at) => image(at)));
const shop = usePhotoServer();
const url = (name) => `${shop.origin}/${name}.png`;
const mug = (...names) => ({ name: 'Mug', listPrice: 1, photos: names.map(url).join('|') });

beforeEach(() => {
  for (const [at, bytes] of images.entries()) shop.routes[`/${at}.png`] = bytes;
});

/** The numbers of the first product's images. */
async function storedIn(world) {
  const [{ photos }] = await world.products();
  const files = await Promise.all(photos.map(({ photoId }) => world.photo(photoId)));
  return files.map(({ bytes }) => images.findIndex((each) => each.equals(bytes)));
}

onBothEngines('photos at a URL', (engine) => {
  const world = useWorld(engine);
  beforeEach(() => world.openServices({ PHOTO_HOSTS: shop.origin }));

  it('are not fetched by default', async () => {
    await world.openServices();
    const status = await world.run(mug(0));
    expect(status).toMatchObject({
      results: [{ photoIds: [] }],
      warnings: [expect.stringMatching(/PHOTO_HOSTS/)],
    });
    expect(shop.requests).toEqual([]);
  });

  it('are fetched by the worker, stored in order under their names, and undone', async () => {
    shop.routes['/Gr%C3%BCner%20Krug.png?v=2'] = images[2];
    const photos = [`${shop.origin}/Gr%C3%BCner%20Krug.png?v=2`, inline(images[1]), url(0), url(2)];
    const id = await world.submit({ ...mug(), photos });
    expect(shop.requests).toEqual([]);
    expect(await world.finish(id)).toMatchObject({ warnings: [], counts: { inserted: 1 } });
    expect(await storedIn(world)).toEqual([2, 1, 0]);
    expect((await world.products())[0].photos[0].fileName).toBe('Grüner Krug.png');
    expect((await world.blobNames('uploads/')).filter((name) => name.includes('/images/'))).toEqual([]);
    expect(outcomesOf(await world.undo(id))).toEqual(['deleted']);
    expect(await world.count('ProductPhoto')).toBe(0);
  });

  it('yield to an uploaded image of their name', async () => {
    await world.run(form(['file', JSON.stringify(mug(0)), 'a.json'], ['photo', images[5], '0.png']));
    expect([await storedIn(world), shop.requests]).toEqual([[5], []]);
  });

  it('show in a dry run that the image at a URL has changed', async () => {
    await world.run(mug(0, 1));
    shop.routes['/1.png'] = images[2];
    const { results } = await world.upsert(mug(0, 1), { dryRun: true });
    expect(results).toMatchObject([{ outcome: 'updated', changes: [{ field: 'photos' }] }]);
    expect(await storedIn(world)).toEqual([0, 1]);
    await world.upsert(mug(0, 1));
    expect(await storedIn(world)).toEqual([0, 2]);
  });

  it.each([false, true])('give their row a warning when they cannot be had (dryRun=%s)', async (dryRun) => {
    const whole = await image(1, 'jpeg', { width: 900, height: 900 });
    Object.assign(shop.routes, { '/page.png': '<html>', '/cut.png': whole.subarray(0, whole.length / 2) });
    const photos = [
      'https://other.example/a.png',
      `${url('gone')}?token=secret`,
      url('page'),
      url('cut'),
      url(0),
    ];
    const status = await world.run({ ...mug(), photos }, { dryRun });
    expect(outcomesOf(status)).toEqual(['inserted']);
    expect(status.results[0].warnings).toEqual(
      [/other.example is not in the setting/, /gone.png" .*404/, /not an image/, /damaged/].map((reason) => ({
        field: 'photos',
        code: 'photo_not_fetched',
        message: expect.stringMatching(reason),
      })),
    );
    expect(status.warnings.join()).toMatch(/PHOTO_HOSTS.*In 1 row, a photo could not be fetched/);
    if (!dryRun) expect(await storedIn(world)).toEqual([0]);
  });

  it('remove no stored photo while one cannot be had', async () => {
    await world.run(mug(0, 1));
    shop.routes['/0.png'] = answer(403);
    for (const row of [
      mug(0),
      mug(0, 1),
      mug('gone', 1),
      { ...mug(), photos: [url(1), 'https://other.example/a.png'] },
    ])
      expect(outcomesOf(await world.upsert(row))).toEqual(['unchanged']);
    await world.upsert(mug(0, 2));
    expect(await storedIn(world)).toEqual([0, 1, 2]);
    await world.upsert(mug(2));
    expect(await storedIn(world)).toEqual([2]);
  });

  it('are the same at a redelivery, whatever the server has by then', async () => {
    const id = await world.submit(mug(0, 'late'));
    const [message] = await world.take();
    vi.spyOn(world.catalog, 'write').mockRejectedValueOnce(new Error('crash'));
    await expect(world.deliver(message)).rejects.toThrow('crash');
    Object.assign(shop.routes, { '/0.png': images[7], '/late.png': images[8] });
    await Promise.all([2, 3].map((count) => world.deliver(message, { count })));
    expect((await world.finish(id)).results).toMatchObject([{ warnings: [{ code: 'photo_not_fetched' }] }]);
    expect([await storedIn(world), shop.requests.length]).toEqual([[0], 2]);
  });

  it('are fetched a few at a time, and once for an import', async () => {
    let [open, most] = [0, 0];
    for (const [at, bytes] of images.entries())
      shop.routes[`/${at}.png`] = (response) => {
        most = Math.max(most, ++open);
        setTimeout(() => (open--, response.end(bytes)), 50);
      };
    const status = await world.upsert(products(80, 'P', (at) => ({ photos: url(at % 40) })));
    expect(status.results.filter(({ photoIds }) => photoIds.length === 1)).toHaveLength(80);
    expect((await world.manifest(status.correlationId)).chunks).toHaveLength(5);
    expect(shop.requests).toHaveLength(40);
    expect(most).toBeLessThanOrEqual(4);
  });

  it('go on in a new message when a run has taken long', async () => {
    const id = await world.submit(mug(0, 1, 2, 3, 4, 5, 6, 7));
    const [message] = await world.take();
    const { now } = Date;
    vi.spyOn(Date, 'now').mockImplementation(() => now() + (shop.requests.length > 0 ? 21_000 : 0));
    await world.deliver(message);
    expect([shop.requests.length, (await world.status(id)).state]).toEqual([4, 'queued']);
    await world.finish(id);
    expect([await storedIn(world), shop.requests.length]).toEqual([[0, 1, 2, 3, 4, 5, 6, 7], 8]);
  });

  it('are cut to the first 20', async () => {
    const numbers = [...images.keys()];
    const { results } = await world.run(mug(...numbers));
    expect(results).toMatchObject([{ outcome: 'inserted', warnings: [{ code: 'too_many' }] }]);
    expect([await storedIn(world), shop.requests.length]).toEqual([numbers.slice(0, 20), 20]);
  });

  it('are left out beyond the bytes that one transaction may hold', async () => {
    vi.spyOn(limits, 'imageBytesPerProduct', 'get').mockReturnValue(images[0].length + images[1].length);
    const { results } = await world.run(mug(0, 1, 2));
    expect(results[0].warnings).toMatchObject([{ message: expect.stringMatching(/2.png.*exceeds/) }]);
    expect(await storedIn(world)).toEqual([0, 1]);
  });
});

onBothEngines('photos at a URL, under a mapping', (engine) => {
  const world = useMappedWorld(engine);
  const [linking, holding] = [true, false].map((links) =>
    Object.keys(layouts).filter((layout) => layout.includes('URL') === links),
  );
  const start = (layout) => world.start(...layouts[layout].slice(0, 2), { PHOTO_HOSTS: shop.origin });

  it.each(holding)('are stored once, outlast a failure, and are undone in %s', async (layout) => {
    await start(layout);
    const expected = [0, 1].slice(0, layouts[layout][2]);
    const first = await world.upsert(mug(0, 1));
    expect(outcomesOf(await world.upsert(mug(0, 1)))).toEqual(['unchanged']);
    expect(outcomesOf(await world.upsert(mug('gone', 1)))).toEqual(['unchanged']);
    expect(await storedIn(world)).toEqual(expected);
    expect(outcomesOf(await world.undo(first))).toEqual(['deleted']);
  });

  it('are found again, by URL and by name, where only a thumbnail is stored', async () => {
    const columns = { Small: { photo: 'thumbnail' }, SmallName: { photo: 'fileName' } };
    const tables = [item(', Small varbinary(max) NULL, SmallName nvarchar(50) NULL')];
    await world.start(tables, mapping(columns), { PHOTO_HOSTS: shop.origin });
    await world.run(mug(0));
    const outcomes = [];
    for (const row of [mug(0), { name: 'Mug', photos: '0.png' }, mug('gone'), mug(1)])
      outcomes.push(...outcomesOf(await world.upsert(row)));
    expect(outcomes).toEqual(['unchanged', 'unchanged', 'unchanged', 'updated']);
  });

  it.each(linking)('are stored as links, and not fetched, in %s', async (layout) => {
    await start(layout);
    await world.run(mug(0));
    expect([(await world.products())[0].photos[0].link, shop.requests]).toEqual([url(0), []]);
  });

  it('cost a product none of its links where it has more than are read', async () => {
    await start('a list of URLs');
    const { productId } = (await world.run(mug(...Array(20).keys()))).results[0];
    await world.sql(`INSERT INTO shop.Link (ItemId, Url) VALUES (${productId}, '${url(20)}')`);
    expect(outcomesOf(await world.upsert(await world.export({ format: 'csv' })))).toEqual(['unchanged']);
  });
});

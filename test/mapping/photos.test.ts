import { expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { item, layouts, mapping } from '../support/photo-layouts.js';
import { image, inline } from '../support/samples.js';
import { outcomesOf } from '../support/world.js';

onBothEngines('photos', (engine) => {
  const world = useMappedWorld(engine);

  it.each(Object.keys(layouts))('are stored, found again and replaced in %s', async (layout) => {
    const [tables, file, room, isShared] = layouts[layout];
    await world.start(tables, file);
    const bytes = [await image(1), await image(2)];
    const photos = bytes.map((each) => inline(each));
    const bytesOf = ({ photoIds }) => Promise.all(photoIds.map(async (id) => (await world.photo(id)).bytes));

    const [a, b] = (
      await world.run([
        { name: 'A', photos },
        { name: 'B', photos },
      ])
    ).results;
    expect(await bytesOf(b)).toEqual(bytes.slice(0, room));
    expect(a.photoIds[0] === b.photoIds[0]).toBe(isShared);
    const status = await world.upsert([
      { name: 'A', photos },
      { name: 'B', photos: photos.toReversed() },
    ]);
    expect(outcomesOf(status)).toEqual(['unchanged', 'updated']);
    expect(await bytesOf(status.results[1])).toEqual(bytes.toReversed().slice(0, room));
    expect((await world.products()).map((product) => product.photos.map(({ photoId }) => photoId))).toEqual(
      status.results.map(({ photoIds }) => photoIds),
    );
    await world.upsert({ name: 'B', photos: null });
    expect((await world.products())[1].photos).toEqual([]);
  });

  it('leave a required URL column its default where there is none', async () => {
    await world.start(
      [item(', Url nvarchar(200) NOT NULL')],
      mapping({ Url: { photo: 'url', default: '' } }),
    );
    await world.run([{ name: 'A' }, { name: 'B', photos: '/b.jpg' }]);
    const stored = await world.products();
    expect(stored.map(({ photos }) => photos.map(({ url }) => url))).toEqual([[], ['/b.jpg']]);
    expect(outcomesOf(await world.upsert(stored))).toEqual(['unchanged', 'unchanged']);
  });

  it('go under PHOTO_BASE_URL, while a URL in the input is stored as it is', async () => {
    const [tables, file] = layouts['a URL'];
    await world.start(tables, file, { PHOTO_BASE_URL: 'https://cdn.example/p' });
    const rows = [
      { name: 'A', photos: [inline(await image(1))] },
      { name: 'B', photos: 'https://shop.example/b.jpg?w=1' },
    ];
    await world.run(rows, { dryRun: true });
    expect(await world.services.storage.photos.list('')).toEqual([]);
    await world.run(rows);
    const [{ name }] = await world.services.storage.photos.list('');
    expect(await world.rows('SELECT Url AS url FROM shop.Item ORDER BY Id')).toEqual([
      { url: `https://cdn.example/p/${name}` },
      { url: rows[1].photos },
    ]);
    expect(outcomesOf(await world.upsert(await world.export({ format: 'csv' })))).toEqual([
      'unchanged',
      'unchanged',
    ]);
  });
});

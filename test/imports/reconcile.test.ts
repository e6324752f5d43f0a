import { expect, it, vi } from 'vitest';
import { listImports } from '../../shared/imports/status/list.js';
import { findDrift } from '../../shared/imports/reconcile/drift.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { readLatestReport } from '../../shared/imports/reconcile/report.js';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { useWorld } from '../support/world.js';

onBothEngines('reconciliation and the list of imports', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  const reconcileIn = (days) =>
    reconcile(world.services, 'schedule', world.log, Date.now() + days * 86_400_000);

  it('removes ended imports after 30 days, and neither products nor open imports', async () => {
    const { correlationId } = await world.run(products(3));
    const open = await world.submit(products(1, 'Q'));
    expect((await reconcileIn(29)).importsExpired).toBe(0);
    const report = await reconcileIn(31);
    expect(report).toMatchObject({ importsExpired: 1, problems: [] });
    expect(await readLatestReport(world.services.storage.blobs)).toEqual(report);
    await expect(world.status(correlationId)).rejects.toMatchObject({ status: 404 });
    expect([
      await world.blobNames('uploads/'),
      await world.count('ingest.Receipt'),
      await world.count('Product'),
    ]).toEqual([[], 0, 3]);
    expect((await world.finish(open)).state).toBe('completed');
  });

  it('reads no import that has ended', async () => {
    for (const prefix of 'ABC') await world.run(products(1, prefix));
    const open = await world.submit(products(1));
    const get = vi.spyOn(world.services.storage.blobs, 'get');
    await reconcileIn(1);
    expect(get.mock.calls.flat().filter((name) => name.startsWith('imports/'))).toEqual([
      `imports/${open}.json`,
    ]);
  });

  it('reports drift a window at a time, and repairs none of it', async () => {
    const photos = await Promise.all([1, 2, 3].map(async (number) => inline(await image(number))));
    const { results } = await world.run(
      products(4, 'P', (index) => ({ photos: photos.slice(index, index + 1) })),
      { mode: 'upsert' },
    );
    await world.sql(`DELETE FROM Production.ProductProductPhoto WHERE ProductID = ${results[0].productId};
      UPDATE Production.ProductProductPhoto SET "Primary" = 0 WHERE ProductID = ${results[2].productId};`);
    const expected = {
      productsWithoutPrimaryPhoto: { ids: [results[2].productId] },
      orphanedPhotos: { ids: results[0].photoIds },
      identities: [],
    };
    expect((await reconcileIn(0)).drift).toMatchObject(expected);
    expect((await reconcileIn(0)).drift).toMatchObject(expected);

    const first = await findDrift(world.catalog, await world.model(), undefined, 2);
    expect(first.productsWithoutPrimaryPhoto).toEqual({
      checked: 2,
      count: 0,
      ids: [],
      resumeAfter: results[1].productId,
    });
    expect(
      (await findDrift(world.catalog, await world.model(), first, 2)).productsWithoutPrimaryPhoto.ids,
    ).toEqual([results[2].productId]);
  });

  it('lists open and ended imports together, newest first', async () => {
    const ids = [];
    for (const prefix of 'ABCDE') {
      ids.unshift(await world.submit(products(1, prefix)));
      await ('BD'.includes(prefix) ? world.take() : world.drain());
    }
    const first = await listImports(world.services, 3);
    const second = await listImports(world.services, 3, /before=(\w+)/.exec(first.next)[1]);
    const listed = [...first.items, ...second.items];
    expect(listed.map(({ correlationId }) => correlationId)).toEqual(ids);
    expect(listed.map(({ state }) => state)).toEqual([
      'completed',
      'queued',
      'completed',
      'queued',
      'completed',
    ]);
    expect(second.next).toBeNull();
  });
});

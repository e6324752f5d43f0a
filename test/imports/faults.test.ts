import { expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { cancelImport, retryImport } from '../../shared/imports/cancel-and-retry.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { takePoisonedChunkMessage } from '../../shared/imports/work/chunk-messages.js';
import { onBothEngines } from '../support/engines.js';
import { form, image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

const crash = new Error('The process died here.');
const hours = (count) => Date.now() + count * 3_600_000;

onBothEngines('a fault at each seam', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '5', IMPORT_LANES: '2' });
  const reconcileAt = (now, trigger = 'schedule') => reconcile(world.services, trigger, world.log, now);
  const withPhotos = async (count) => {
    const photos = [inline(await image(1))];
    return products(count, 'P', () => ({ photos }));
  };

  /** Every row is stored once, under the identity that was reported, and nothing is left open. */
  async function expectWhole(id, count) {
    const status = await world.finish(id);
    const stored = await world.products();
    expect(status).toMatchObject({ state: 'completed', counts: { inserted: count, total: count } });
    const pairs = (items) =>
      items.map(({ productNumber, productId }) => `${productNumber}=${productId}`).sort();
    expect(pairs(status.results)).toEqual(pairs(stored));
    expect(await world.blobNames(`open/${(await world.manifest(id)).uploadId}`)).toEqual([]);
  }

  function beforeNextWrite(action) {
    const { write } = world.catalog;
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...args) => {
      await action(...args);
      return write(...args);
    });
  }

  it('blobs but no manifest: the key is free, and the blobs go later', async () => {
    const rows = await withPhotos(12);
    vi.spyOn(world.services.storage.blobs, 'putIf').mockRejectedValueOnce(crash);
    await expect(world.submit(rows, {}, 'key')).rejects.toBe(crash);
    const litter = await world.blobNames();
    expect(litter).toHaveLength(5);
    await expectWhole(await world.submit(rows, {}, 'key'), 12);

    expect(await reconcileAt(hours(1))).toMatchObject({ uploadsRemoved: 0 });
    expect(await reconcileAt(hours(3))).toMatchObject({ uploadsRemoved: 1 });
    expect((await world.blobNames()).filter((name) => litter.includes(name))).toEqual([]);
    await expectWhole('key', 12);
  });

  it('an upload that took too long may not commit, since the reconciler may have its blobs', async () => {
    const { blobs } = world.services.storage;
    const put = blobs.put.bind(blobs);
    const later = hours(1);
    vi.spyOn(blobs, 'put').mockImplementationOnce((...args) =>
      put(...args).finally(() => vi.spyOn(Date, 'now').mockReturnValue(later)),
    );
    await expect(world.submit(products(1))).rejects.toMatchObject({ code: 'too_slow' });
    expect(await world.blobNames()).toEqual([]);
  });

  it('manifest but no message: it is accepted, and reconciliation queues it', async () => {
    const send = vi.spyOn(world.services.storage.chunks, 'send').mockRejectedValue(crash);
    const id = await world.submit(products(12));
    send.mockRestore();
    expect(await reconcileAt(Date.now())).toMatchObject({ openImports: 1, chunksQueued: 0 });
    expect(await reconcileAt(hours(1))).toMatchObject({ chunksQueued: 2 });
    await expectWhole(id, 12);
  });

  it('the same key gives one import, also at the same moment and with other boundaries', async () => {
    const upload = async () =>
      form(['file', JSON.stringify(products(12)), 'a.json'], ['photo', await image(1), 'a.png']);
    await Promise.all([1, 2, 3, 4, 5].map(async () => world.submit(await upload(), {}, 'key')));
    await expectWhole('key', 12);
    expect(await world.blobNames('uploads/')).toHaveLength(3);
    await expect(world.submit(products(1), {}, 'key')).rejects.toMatchObject({
      status: 422,
      code: 'key_reused',
    });
    await expect(world.submit(await upload(), { dryRun: true }, 'key')).rejects.toMatchObject({
      status: 422,
    });
  });

  it('mid-transaction: nothing of the chunk is stored, and the next delivery stores it all', async () => {
    const id = await world.submit(await withPhotos(5));
    const [message] = await world.take();
    const { write } = world.catalog;
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (changes, receipt) => {
      // The links are written after the products and photos, and this one breaks a foreign key.
      const links = changes.findLast(({ table }) => table.name === 'ProductProductPhoto');
      links.rows[0][0] = -1;
      await expect(write(changes, receipt)).rejects.toMatchObject({ kind: 'refused' });
      throw crash;
    });
    await expect(world.deliver(message)).rejects.toBe(crash);
    expect(
      await Promise.all(['Product', 'ProductPhoto', 'ingest.PhotoHash', 'ingest.Receipt'].map(world.count)),
    ).toEqual([0, 0, 0, 0]);
    await world.deliver(message, { count: 2 });
    await expectWhole(id, 5);
  });

  it("the commit's reply is lost: the receipt settles it", async () => {
    const id = await world.submit(products(5));
    const { write } = world.catalog;
    const failures = [];
    const spy = vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...args) => {
      if (world.proxy) world.proxy.cutsNextReply = true;
      // SQLite has no wire to cut.
      const lost = new CatalogError('unavailable', 'lost');
      failures.push(
        await write(...args).then(
          () => lost,
          (error) => error,
        ),
      );
      throw failures[0];
    });
    await expectWhole(id, 5);
    expect(spy).toHaveBeenCalledOnce();
    expect(failures).toMatchObject([
      {
        kind: 'unavailable',
        message: expect.stringMatching(world.proxy ? /Connection lost|hang up/ : /lost/),
      },
    ]);
  });

  it('committed, but the message is not deleted nor the lane passed on', async () => {
    const id = await world.submit(products(12));
    const [first, second] = (await world.take()).sort();
    vi.spyOn(world.services.storage.chunks, 'send').mockRejectedValueOnce(crash);
    await expect(world.deliver(first)).rejects.toBe(crash);
    await world.deliver(first, { count: 2 });
    await world.deliver(second);
    await expectWhole(id, 12);
    await world.deliver(first, { count: 3 });
    await expectWhole(id, 12);
  });

  it('two workers on one message: one writes, and one passes the lane on', async () => {
    const id = await world.submit(await withPhotos(12), { mode: 'upsert' });
    const [message] = await world.take();
    beforeNextWrite(() => world.deliver(message));
    await world.deliver(message);
    const next = await world.take();
    expect(next).toHaveLength(1);
    await Promise.all([next[0], next[0], next[0]].map((text) => world.deliver(text)));
    await expectWhole(id, 12);
  });

  it('reconciliation racing a worker', async () => {
    const id = await world.submit(await withPhotos(12));
    beforeNextWrite(async () => {
      await reconcileAt(hours(5), 'request');
      await world.drain();
    });
    await expectWhole(id, 12);
  });

  it('a cancel that beats a worker in mid-write: the write rolls back', async () => {
    const id = await world.submit(products(5));
    beforeNextWrite(() => cancelImport(world.services, id, world.log));
    expect(await world.finish(id)).toMatchObject({ state: 'canceled', counts: { canceled: 5 } });
    expect(await world.count('Product')).toBe(0);
  });

  it('a cancel racing workers: what is reported as inserted is what is stored', async () => {
    const id = await world.submit(products(40));
    await Promise.all((await world.take()).map((text) => world.deliver(text)));
    await Promise.all([world.drain(), cancelImport(world.services, id, world.log)]);
    const { state, counts } = await world.finish(id);
    expect([state, counts.inserted + counts.canceled, await world.count('Product')]).toEqual([
      'canceled',
      40,
      counts.inserted,
    ]);
    expect(counts.inserted).toBeGreaterThanOrEqual(10);
  });

  it('a crash while closing: the event is still sent', async () => {
    const id = await world.submit(products(1));
    vi.spyOn(world.services.storage.events, 'send').mockRejectedValueOnce(crash);
    await expect(world.drain()).rejects.toBe(crash);
    expect(await reconcileAt(Date.now())).toMatchObject({ importsClosed: 1 });
    const events = (await world.take('events')).map((text) => JSON.parse(atob(text)));
    expect(events).toMatchObject([
      { format: 1, type: 'import.ended', correlationId: id, state: 'completed', counts: { inserted: 1 } },
    ]);
  });

  it('a deadlock is retried at once, and endless timeouts end in failed rows', async () => {
    const busy = new CatalogError('transient', 'deadlock victim');
    const write = vi.spyOn(world.catalog, 'write').mockRejectedValueOnce(busy).mockRejectedValueOnce(busy);
    await expectWhole(await world.submit(products(1)), 1);

    write.mockRejectedValue(busy);
    const id = await world.submit(products(1, 'Q'));
    await world.deliver(JSON.stringify({ ...JSON.parse((await world.take())[0]), stalls: 20 }));
    expect(outcomesOf(await world.status(id))).toEqual(['failed:database_busy']);
  });

  it('an outage: uploads are accepted, status answers, and all finishes afterwards', async () => {
    const earlier = await world.run(products(1));
    const restore = await world.takeDatabaseDown();
    let id, canceled;
    try {
      id = await world.submit([...products(6, 'Q'), { name: 'No price' }]);
      canceled = await world.submit(products(1, 'C'));
      await cancelImport(world.services, canceled, world.log);
      // After an hour a message has waited some 120 times.
      const send = vi.spyOn(world.services.storage.chunks, 'send');
      const messages = await world.take();
      for (const message of messages) await world.deliver(message);
      await world.deliver(JSON.stringify({ ...JSON.parse(messages[0]), waits: 120 }));
      expect(send).toHaveBeenLastCalledWith(expect.stringContaining('"stalls":0'), 30);

      expect(await world.status(id)).toMatchObject({
        state: 'queued',
        isPartial: true,
        counts: { pending: 6, rejected: 1 },
      });
      expect(await world.status(earlier.correlationId)).toMatchObject({
        state: 'completed',
        counts: { inserted: 1 },
        results: [],
      });
      expect(await reconcileAt(hours(5))).toMatchObject({
        openImports: 2,
        drift: null,
        problems: [expect.stringMatching(/database/)],
      });
    } finally {
      restore();
    }
    expect((await world.finish(id)).counts).toMatchObject({ inserted: 6, rejected: 1 });
    expect((await world.finish(canceled)).state).toBe('canceled');
  });

  it('a message poisoned by an outage is run, or left to reconciliation', async () => {
    const id = await world.submit(products(10));
    const [first, second] = await world.take();
    await world.deliver(first, { handler: takePoisonedChunkMessage });
    const restore = await world.takeDatabaseDown();
    await world.deliver(second, { handler: takePoisonedChunkMessage, count: 2 }).finally(restore);
    expect(await reconcileAt(hours(1))).toMatchObject({ chunksQueued: 1 });
    await expectWhole(id, 10);
  });

  it('a poisoned message ends in failed rows, which a retry runs again', async () => {
    const id = await world.submit(await withPhotos(12));
    const [first, second] = (await world.take()).sort();
    vi.spyOn(world.catalog, 'write').mockRejectedValueOnce(
      new CatalogError('unexpected', 'Invalid column name'),
    );
    await world.deliver(first, { handler: takePoisonedChunkMessage });
    await expect(retryImport(world.services, id, world.log)).rejects.toMatchObject({
      status: 409,
      code: 'still_running',
    });
    await world.deliver(second);
    const failed = await world.finish(id);
    expect(failed).toMatchObject({ state: 'failed', counts: { failed: 5, inserted: 7 } });
    expect(failed.results[0].errors[0]).toMatchObject({
      code: 'gave_up',
      message: expect.not.stringContaining('column'),
    });

    await Promise.allSettled([1, 2].map(() => retryImport(world.services, id, world.log)));
    await world.deliver(first, { count: 2 });
    await expectWhole(id, 12);
    await expect(retryImport(world.services, id, world.log)).rejects.toMatchObject({
      code: 'nothing_to_retry',
    });
  });

  it('a chunk whose blob is gone ends in failed rows', async () => {
    const id = await world.submit(products(6));
    await world.services.storage.blobs.delete((await world.blobNames('uploads/'))[1]);
    for (const message of await world.take())
      await world.deliver(message, { handler: takePoisonedChunkMessage });
    expect(outcomesOf(await world.status(id))).toEqual([...Array(5).fill('inserted'), 'failed:gave_up']);
  });
});

import { describe, expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { products } from '../support/samples.js';
import { eventually } from '../support/server.js';
import { useWorld } from '../support/world.js';

describe('the number of chunk messages', () => {
  const world = useWorld('sqlite', { CHUNK_ROWS: '1', IMPORT_LANES: '4' });
  const length = async () => (await world.queue('chunks').getProperties()).approximateMessagesCount;
  const fillDatabase = () =>
    vi.spyOn(world.catalog, 'write').mockRejectedValue(new CatalogError('unavailable', 'The disk is full.'));

  function moveClock(minutes) {
    const now = Date.now() + minutes * 60_000;
    vi.spyOn(Date, 'now').mockReturnValue(now);
  }

  async function reconcileOften() {
    let queued = 0;
    for (const trigger of ['schedule', 'request', 'start', 'schedule'])
      queued += (await reconcile(world.services, trigger, world.log, Date.now() + 3_600_000)).chunksQueued;
    return queued;
  }

  // A queue shows only its first 32 messages.
  it.each([1, 10])('stays at one a lane in a backlog of %i imports', async (count) => {
    for (let index = 0; index < count; index++) await world.submit(products(4, `P${index}`));
    moveClock(10);
    expect([await reconcileOften(), await length()]).toEqual([0, 4 * count]);
  });

  it('does not grow when an upload is sent again and again', async () => {
    for (let sent = 0; sent < 3; sent++) await world.submit(products(12), {}, 'key');
    expect(await length()).toBe(4);
  });

  it('stays at one a lane on a full database, and each chunk runs once afterwards', async () => {
    const id = await world.submit(products(12));
    const full = fillDatabase();
    for (let round = 0; round < 2; round++) {
      await eventually(
        async () =>
          (await world.queue('chunks').peekMessages({ numberOfMessages: 32 })).peekedMessageItems.length >= 4,
      );
      await world.drain();
      expect([await reconcileOften(), await length()]).toEqual([0, 4]);
    }
    full.mockRestore();
    const send = vi.spyOn(world.services.storage.chunks, 'send');
    expect((await world.finish(id)).counts.inserted).toBe(12);
    expect(send).toHaveBeenCalledTimes(8);
  });

  it('falls to one when copies of a message wait, side by side or in turn', async () => {
    await world.submit(products(1));
    const [message] = await world.take();
    fillDatabase();
    await Promise.all([1, 2, 3].map(() => world.deliver(message)));
    await world.deliver(message);
    expect(await length()).toBe(1);
  });

  it('does not fall to none when a worker dies while it puts its message back', async () => {
    await world.submit(products(1));
    const [message] = await world.take();
    fillDatabase();
    vi.spyOn(world.services.storage.chunks, 'send').mockRejectedValueOnce(new Error('The process died.'));
    await expect(world.deliver(message)).rejects.toThrow('died');
    await world.deliver(message, { count: 2 });
    expect(await length()).toBe(1);
  });

  it.each([1, 10])(
    'grows by one for a lost message, which a backlog of %i imports has passed',
    async (count) => {
      const { blobs } = world.services.storage;
      const lost = await world.submit(products(1, 'Lost'));
      await world.take();
      // The import and its marker are an hour older than all that is queued.
      const manifest = { ...(await world.manifest(lost)), acceptedAt: new Date(Date.now() - 3_600_000) };
      await blobs.put(`imports/${lost}.json`, Buffer.from(JSON.stringify({ format: 1, ...manifest })));
      const list = blobs.list.bind(blobs);
      vi.spyOn(blobs, 'list').mockImplementation(async (prefix) =>
        (await list(prefix)).map((entry) => ({ ...entry, modified: manifest.acceptedAt })),
      );
      for (let index = 0; index < count; index++) await world.submit(products(4, `P${index}`));

      expect(await reconcileOften()).toBe(1);
      moveClock(10);
      expect(await reconcileOften()).toBe(0);
      vi.restoreAllMocks();
      expect((await world.finish(lost)).counts.inserted).toBe(1);
    },
  );
});

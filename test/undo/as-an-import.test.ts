import { expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { cancelImport, retryImport } from '../../shared/imports/cancel-and-retry.js';
import { reconcile } from '../../shared/imports/reconcile/reconcile.js';
import { takePoisonedChunkMessage } from '../../shared/imports/work/chunk-messages.js';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { builtInClocks, tableContents } from '../support/table-contents.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('an undo, as an import,', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  const contents = () => tableContents(world.database, builtInClocks);
  const reprice = (count) => world.upsert(products(count, 'P', () => ({ listPrice: 999 })));

  it('has the rows that were changed, an event, and one ID however often it is asked for', async () => {
    await world.run(products(2));
    const first = await world.upsert('sku,name,price,ref\nP-0,,0.25,a\nP-1,,5,b\nX,,bad,c\nN,New,1,d');
    await world.take('events');
    const ids = await Promise.all([world.submitUndo(first), world.submitUndo(first)]);
    expect(ids[1]).toBe(ids[0]);

    const facts = { correlationId: ids[0], mode: 'undo', undoes: first.correlationId, state: 'completed' };
    expect(await world.finish(ids[0])).toMatchObject({
      ...facts,
      results: [
        { row: 1, undoesRow: 2, line: 3, ref: 'b', outcome: 'updated', productNumber: 'P-1' },
        { row: 2, undoesRow: 4, line: 5, ref: 'd', outcome: 'deleted', productNumber: 'N' },
      ],
    });
    const [event] = await world.take('events');
    expect(JSON.parse(Buffer.from(event, 'base64'))).toMatchObject({ ...facts, counts: { deleted: 1 } });
  });

  it('is refused for a dry run, and for an import that has not ended', async () => {
    const dry = await world.run(products(1), { dryRun: true });
    await expect(world.undo(dry)).rejects.toMatchObject({ status: 409, code: 'dry_run' });
    const open = await world.submit(products(1));
    await expect(world.undo(open)).rejects.toMatchObject({ status: 409, code: 'still_running' });
    await expect(world.undo('unknown')).rejects.toMatchObject({ status: 404 });
  });

  it('ends at once if the import changed nothing', async () => {
    await world.run(products(1));
    const status = await world.undo(await world.upsert(products(1)));
    expect(status).toMatchObject({ state: 'completed', counts: { total: 0 }, results: [] });
  });

  it('takes back the part of a canceled import that was written', async () => {
    await world.run(products(4));
    const before = await contents();
    const id = await world.submit(
      products(4, 'P', () => ({ model: 'New' })),
      { mode: 'upsert' },
    );
    await world.deliver((await world.take())[0]);
    await cancelImport(world.services, id, world.log);
    expect(outcomesOf(await world.undo(await world.finish(id)))).toEqual(['updated', 'updated']);
    expect(await contents()).toEqual(before);
  });

  it('can be canceled, and then asked for again', async () => {
    await world.run(products(4));
    const before = await contents();
    const first = await reprice(4);
    const id = await world.submitUndo(first);
    await world.deliver((await world.take())[0]);
    await cancelImport(world.services, id, world.log);
    expect(outcomesOf(await world.finish(id))).toEqual(['canceled', 'canceled', 'updated', 'updated']);
    const again = await world.undo(first, { again: true });
    expect(outcomesOf(again)).toEqual(['updated', 'updated', 'unchanged', 'unchanged']);
    expect(await contents()).toEqual(before);
  });

  it('can be retried, with its work on lookup rows', async () => {
    const before = await contents();
    const id = await world.submitUndo(await world.run(products(3, 'P', () => ({ model: 'Junk' }))));
    vi.spyOn(world.catalog, 'write').mockRejectedValueOnce(new CatalogError('unexpected', 'Invalid column'));
    await world.deliver((await world.take())[0], { handler: takePoisonedChunkMessage });
    expect(await world.finish(id)).toMatchObject({ state: 'failed', counts: { failed: 3 } });
    await retryImport(world.services, id, world.log);
    expect(await world.finish(id)).toMatchObject({ state: 'completed', counts: { deleted: 3 } });
    expect(await contents()).toEqual(before);
  });

  it('takes back a change whose commit got no reply', async () => {
    await world.run(products(2));
    const before = await contents();
    const write = world.catalog.write.bind(world.catalog);
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...plan) => {
      await write(...plan);
      throw new CatalogError('transient', 'Connection lost');
    });
    await world.undo(await reprice(2));
    expect(await contents()).toEqual(before);
  });

  it('has no change to take back where the earlier values could not be stored', async () => {
    await world.run(products(2));
    const before = await contents();
    await world.sql('DROP TABLE ingest.Journal');
    await world.submit(
      products(2, 'P', () => ({ listPrice: 9 })),
      { mode: 'upsert' },
    );
    await world.deliver((await world.take())[0], { handler: takePoisonedChunkMessage });
    expect(await contents()).toEqual(before);
    await world.rebuild();
  });

  it('leaves nothing of the earlier values once the imports have expired', async () => {
    await world.run(products(2, 'P', () => ({ model: 'M' })));
    await world.undo(await world.upsert({ productNumber: 'P-0', photos: [inline(await image(1))] }));
    const deleted = await world.delete(products(2));
    const kept = () =>
      Promise.all(['Journal', 'KeptValue', 'Mark'].map((name) => world.count(`ingest.${name}`)));
    expect(await kept()).not.toContain(0);

    await reconcile(world.services, 'schedule', world.log, Date.now() + 31 * 86_400_000);
    expect(await kept()).toEqual([0, 0, 0]);
    await expect(world.undo(deleted)).rejects.toMatchObject({ status: 404 });
  });
});

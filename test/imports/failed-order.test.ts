import { expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { retryImport } from '../../shared/imports/cancel-and-retry.js';
import { takePoisonedChunkMessage } from '../../shared/imports/work/chunk-messages.js';
import { onBothEngines } from '../support/engines.js';
import { products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('a chunk that fails', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '1', IMPORT_LANES: '1' });

  async function failFirstChunk(upload, options) {
    const id = await world.submit(upload, options);
    vi.spyOn(world.catalog, 'write').mockRejectedValueOnce(new CatalogError('unexpected', 'Invalid column'));
    await world.deliver((await world.take())[0], { handler: takePoisonedChunkMessage });
    return world.finish(id);
  }

  async function retry({ correlationId }) {
    await retryImport(world.services, correlationId, world.log);
    return world.finish(correlationId);
  }

  it('takes the rest of an upsert with it, so that a retry runs the rows in their order', async () => {
    await world.run({ productNumber: 'A', name: 'Bell', listPrice: 1 });
    const rows = [
      { productNumber: 'A', name: 'Old bell' },
      { productNumber: 'X', size: 'too long' },
      { productNumber: 'B', name: 'Bell', listPrice: 2 },
      { productNumber: 'C', name: 'Horn', listPrice: 3 },
    ];
    const failed = await failFirstChunk(rows, { mode: 'upsert' });
    expect(outcomesOf(failed)).toEqual([
      'failed:gave_up',
      'rejected:too_long',
      'failed:earlier_failure',
      'failed:earlier_failure',
    ]);
    expect(await world.take('events')).toHaveLength(2);
    expect(outcomesOf(await retry(failed))).toEqual(['updated', 'rejected:too_long', 'inserted', 'inserted']);
    expect((await world.product('B')).name).toBe('Bell');
  });

  it('takes with it the later rows that add stock to its products', async () => {
    const failed = await failFirstChunk(
      'sku,name,price,location,qty\nA,Bell,1,Main,1\nB,Horn,1,Main,2\nA,,,Back,3',
    );
    expect(outcomesOf(failed).at(-1)).toBe('failed:earlier_failure');
    expect((await retry(failed)).counts.inserted).toBe(3);
    expect((await world.product('A')).inventory).toHaveLength(2);
  });

  it('leaves the rest of a plain insert to run, in one lane too', async () => {
    expect(outcomesOf(await failFirstChunk(products(2)))).toEqual(['failed:gave_up', 'inserted']);
  });
});

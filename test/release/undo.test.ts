import { beforeAll, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { firstReconciliation } from './drive/build.js';
import { pinnedReleases } from './fixtures.js';
import { useRestoredDatabase } from './restore.js';

for (const release of pinnedReleases()) {
  onBothEngines(`an undo of what ${release.commit} had imported`, (engine) => {
    const site = useRestoredDatabase(release, engine);
    const { ids, stopped } = release.json(engine, 'answers.json');
    const undo = (name) => site.server.request(`/api/imports/${ids[name]}/undo`, { method: 'POST' });

    beforeAll(async () => {
      await site.start();
      await firstReconciliation(site.server);
      await site.storage.writeBlobs(release.json(engine, 'storage.json').blobs);
    });

    it.each(['keyed', 'canceled', 'failed'])('deletes the products of "%s"', async (name) => {
      const inserted = stopped.imports[name].status.results.filter(({ outcome }) => outcome === 'inserted');
      const { results } = await site.server.finished((await (await undo(name)).json()).correlationId);
      expect(results).toMatchObject(inserted.map(({ productId }) => ({ outcome: 'deleted', productId })));
      expect((await site.server.request(`/api/products/${inserted[0].productId}`)).status).toBe(404);
    });

    it('keeps just those products of a file that have been changed since', async () => {
      const changed = ['upsert', 'halfUpserted', 'overtaken']
        .flatMap((name) => stopped.imports[name].status.results)
        .flatMap(({ outcome, productId }) => (outcome === 'updated' ? productId : []));
      const { results } = await site.server.finished((await (await undo('file')).json()).correlationId);
      const first = stopped.imports.file.status.results;
      expect(results.map(({ outcome }) => outcome)).toEqual(
        results.map(({ undoesRow }) =>
          changed.includes(first[undoesRow - 1].productId) ? 'rejected' : 'deleted',
        ),
      );
      expect(results).toHaveLength(7);
    });

    it('is refused where products were updated', async () => {
      const response = await undo('upsert');
      expect([response.status, (await response.json()).code]).toEqual([409, 'no_earlier_values']);
    });
  });
}

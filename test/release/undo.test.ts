import { beforeAll, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { productLosses } from './compare/answers.js';
import { post, readProducts } from './drive/answers.js';
import { firstReconciliation } from './drive/build.js';
import { offersUndo, pinnedReleases } from './fixtures.js';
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

    if (!offersUndo(release.json('openapi.json'))) {
      it('is refused where products were updated', async () => {
        const response = await undo('upsert');
        expect([response.status, (await response.json()).code]).toEqual([409, 'no_earlier_values']);
      });
    }
  });
}

for (const release of pinnedReleases().filter(({ json }) => offersUndo(json('openapi.json')))) {
  onBothEngines(`an undo from the journal of ${release.commit}`, (engine) => {
    const site = useRestoredDatabase(release, engine);
    const { ids, stopped } = release.json(engine, 'answers.json');
    const resultsOf = (name) => stopped.imports[name].status.results;
    const startUndo = async (name) =>
      (await post(site.server, `/api/imports/${ids[name]}/undo`)).correlationId;
    const undo = async (name) => (await site.server.finished(await startUndo(name))).results;

    beforeAll(async () => {
      await site.start();
      await firstReconciliation(site.server);
      await site.storage.writeBlobs(release.json(engine, 'storage.json').blobs);
    });

    it.each([
      ['gives updated products their earlier fields, stock and photos', 'edited', 'updated'],
      ['brings deleted products back under their keys', 'deleted', 'inserted'],
      ['brings back what an undo had removed, with its lookup rows and images', 'undo', 'inserted'],
    ])('%s', async (title, name, outcome) => {
      const before = stopped.beforeImport[name];
      const lossesOf = (products) =>
        Object.keys(before).map((key) => productLosses(before[key], products[key]));
      expect(lossesOf(await readProducts(site.server))).not.toContainEqual([]);

      expect(await undo(name)).toMatchObject(Object.keys(before).map(() => ({ outcome })));
      expect(lossesOf(await readProducts(site.server)).flat()).toEqual([]);
    });

    it('takes back the prices of an upsert, after which the file before it can be undone whole', async () => {
      const updated = resultsOf('upsert').filter(({ outcome }) => outcome === 'updated');
      expect(await undo('upsert')).toMatchObject(
        updated.map(({ productId }) => ({ outcome: 'updated', productId })),
      );
      expect((await site.server.get(`/api/products/${updated[0].productId}`)).listPrice).toBe('14.5000');
      expect((await undo('file')).map(({ outcome }) => outcome)).toEqual(Array(7).fill('deleted'));
    });

    it('follows a product that had come back under a new key', async () => {
      const [{ productId }] = resultsOf('moved');
      expect(productId).not.toBe(resultsOf('beforeMove')[0].productId);
      expect(await undo('beforeMove')).toMatchObject([{ outcome: 'updated', productId }]);
      expect((await site.server.get(`/api/products/${productId}`)).color).toBeNull();
    });

    it('is the same undo where the release had made one', async () => {
      expect(await startUndo('undoneInsert')).toBe(ids.undo);
    });
  });
}

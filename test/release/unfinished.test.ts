import { beforeAll, describe, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { eventually } from '../support/server.js';
import { endingLosses, newProductLosses, statusLosses } from './compare/answers.js';
import { endOf, post, readEvents, readProducts } from './drive/answers.js';
import { firstReconciliation } from './drive/build.js';
import { pinnedReleases } from './fixtures.js';
import { useRestoredDatabase } from './restore.js';

/** Reconciliation makes up for a message that cannot be read, and a message for a marker, so each also goes alone. */
const ways = {
  async 'as it was left'(site, { blobs, messages }) {
    await site.storage.writeBlobs(blobs);
    await site.storage.send(messages);
    await site.start();
  },
  async 'by its messages alone'(site, { blobs, messages }) {
    await site.start();
    await firstReconciliation(site.server);
    await site.storage.writeBlobs(blobs);
    await site.storage.send(messages);
  },
  async 'with its chunk messages lost'(site, { blobs, messages }) {
    await site.storage.writeBlobs(blobs);
    await site.storage.send(messages.filter(({ queue }) => !queue.startsWith('chunks')));
    await site.start();
  },
};

function finishes(release, engine, resume) {
  const site = useRestoredDatabase(release, engine);
  const stored = release.json(engine, 'storage.json');
  const { ids, stopped, finished } = release.json(engine, 'answers.json');
  const wasAccepted = (id) => stored.blobs.some(({ name }) => name.includes(id));
  const unfinished = Object.keys(finished.statuses);
  const statuses = {};

  beforeAll(async () => {
    await resume(site, stored);
    await post(site.server, `/api/imports/${ids.failed}/retry`);
    for (const name of unfinished) statuses[name] = await endOf(site.server, ids[name]);
  });

  it.each(unfinished)('ends the import "%s" as the release did', (name) => {
    const options = { wasAccepted: wasAccepted(ids[name]) };
    expect(endingLosses(finished.statuses[name], statuses[name], options)).toEqual([]);
  });

  it('keeps the results and identities of the rows that were written', () => {
    const isWritten = ({ outcome }) => ['inserted', 'updated', 'deleted'].includes(outcome);
    const results = unfinished.flatMap((name) =>
      (stopped.imports[name]?.status.results ?? [])
        .filter(isWritten)
        .map((pinned) => ({ pinned, current: statuses[name].results[pinned.row - 1] })),
    );
    expect(results).not.toEqual([]);
    expect(results.flatMap(({ pinned, current }) => statusLosses(pinned, current))).toEqual([]);
  });

  it('stores the same products, each once, with the later import winning', async () => {
    expect(newProductLosses(finished.products, await readProducts(site.server))).toEqual([]);
    const pinned = Object.values<{ photos }>(finished.products);
    const photoIds = new Set(pinned.flatMap(({ photos }) => photos.map(({ photoId }) => photoId)));
    expect(await site.database.count('Production.Product')).toBe(pinned.length);
    expect(await site.database.count('Production.ProductPhoto')).toBe(photoIds.size);
  });

  it('reports the identities that the tables hold', async () => {
    const products = await site.database.sql(
      'SELECT ProductID AS id, ProductNumber AS number, rowguid FROM Production.Product',
    );
    const links = await site.database.sql(
      'SELECT ProductID AS id, ProductPhotoID AS photo FROM Production.ProductProductPhoto',
    );
    const results = unfinished.flatMap((name) => statuses[name].results);
    const deleted = results.filter(({ outcome }) => outcome === 'deleted').map(({ productId }) => productId);
    expect(products.filter(({ id }) => deleted.includes(id))).toEqual([]);

    // The product of "outrun" was deleted by a later import.
    const hasProduct = (result) =>
      !['rejected', 'deleted'].includes(result.outcome) && !statuses.outrun?.results.includes(result);
    for (const result of results.filter(hasProduct)) {
      const { id, rowguid } = products.find(({ number }) => number === result.productNumber);
      const photoIds = links.filter((link) => link.id === id).map(({ photo }) => photo);
      expect([result.productId, result.rowguid]).toEqual([id, rowguid.toLowerCase()]);
      expect(result.photoIds.toSorted()).toEqual(photoIds.toSorted());
    }
  });

  it('sends the same completion events', async () => {
    const events = await readEvents(site.storage, Object.keys(finished.events));
    for (const [id, pinned] of Object.entries(finished.events)) {
      expect(endingLosses(pinned, events[id], { wasAccepted: wasAccepted(id) }), id).toEqual([]);
    }
  });

  it('leaves no message and no open import behind', async () => {
    for (const { queue } of stored.messages) {
      await eventually(async () => (await site.storage.count(queue)) === 0, 30);
    }
    expect(await post(site.server, '/api/reconciliations')).toMatchObject({ openImports: 0, problems: [] });
  });
}

for (const release of pinnedReleases()) {
  onBothEngines(`what ${release.commit} had not ended`, (engine) => {
    for (const [way, resume] of Object.entries(ways)) describe(way, () => finishes(release, engine, resume));
  });
}

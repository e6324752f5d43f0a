import { expect, it, vi } from 'vitest';
import { takeIntakeMessage, takePoisonedIntakeMessage } from '../../shared/imports/accept/intake.js';
import { retryImport } from '../../shared/imports/cancel-and-retry.js';
import { takePoisonedChunkMessage } from '../../shared/imports/work/chunk-messages.js';
import { StorageError, isStorageOutage } from '../../shared/storage/storage-error.js';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

it.each([
  [{ code: 'ECONNRESET' }, true],
  [{ statusCode: 503, code: 'ServerBusy' }, true],
  [{ statusCode: 403, code: 'AuthorizationPermissionMismatch' }, true],
  [{ statusCode: 409, code: 'ContainerBeingDeleted' }, true],
  [{ statusCode: 409, code: 'BlobArchived' }, false],
  [{ statusCode: 412, code: 'LeaseIdMissing' }, false],
  [{ statusCode: 413, code: 'RequestBodyTooLarge' }, false],
])('says of %j that it is an outage: %s', (cause, expected) => {
  expect(isStorageOutage(new StorageError(cause))).toBe(expected);
});

onBothEngines('a blob that storage refuses for good', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '2' });
  const blob = (container, name) =>
    world.clients.blob
      .getContainerClient(`${world.services.settings.storagePrefix}-${container}`)
      .getBlobClient(name);

  it('fails the import of a file in the inbox, and says why', async () => {
    await world.services.storage.inbox.put('list.csv', Buffer.from('name,price\nBell,1'));
    await blob('inbox', 'list.csv').setAccessTier('Archive');
    await world.deliver('{"correlationId":"old","file":"list.csv"}', { handler: takeIntakeMessage });
    expect((await world.status('old')).error).toEqual({
      code: 'file_unreadable',
      message: expect.stringContaining('BlobArchived'),
    });
  });

  it('fails the rows of its chunk, which a retry runs once it is back', async () => {
    const id = await world.submit(products(3));
    const archived = blob('imports', (await world.blobNames('uploads/'))[1]);
    await archived.setAccessTier('Archive');
    for (const message of await world.take())
      await world.deliver(message, { handler: takePoisonedChunkMessage });
    expect(outcomesOf(await world.status(id))).toEqual(['inserted', 'inserted', 'failed:gave_up']);

    await archived.setAccessTier('Hot');
    await retryImport(world.services, id, world.log);
    expect((await world.finish(id)).counts.inserted).toBe(3);
  });

  it('files a message whose ID has an archived manifest under the ID of the message', async () => {
    const message = JSON.stringify({ correlationId: 'mine', products: products(1) });
    await world.deliver(message, { handler: takeIntakeMessage });
    await blob('imports', 'imports/mine.json').setAccessTier('Archive');
    await world.deliver(message, { handler: takePoisonedIntakeMessage, id: 'queue-id' });
    expect((await world.status('queue-id')).error.code).toBe('gave_up');
  });

  it('does not keep an import open when it is an image to delete, or the event', async () => {
    await world.submit({ name: 'Bell', listPrice: 1, photos: [inline(await image(1))] });
    const { blobs, events } = world.services.storage;
    vi.spyOn(blobs, 'deleteAll').mockRejectedValue(
      new StorageError({ statusCode: 409, code: 'BlobImmutableDueToPolicy' }),
    );
    vi.spyOn(events, 'send').mockRejectedValue(
      new StorageError({ statusCode: 400, code: 'InvalidXmlDocument' }),
    );
    await world.drain();
    expect(await world.blobNames('open/')).toEqual([]);
    expect(world.lines.join()).toMatch(/Could not send its event.*Could not delete its images/);
  });
});

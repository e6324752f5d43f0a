import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import pMap from 'p-map';
import { connect } from '../../dist/shared/storage/storage.js';
import { checkIdentities, interleave, printRatio, timed } from '../support/measure.js';
import { makeRows } from '../support/rows.js';
import { importOne, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';

const count = 640;
const clients = { concurrency: 32 };

/** What one small import asks of storage, and nothing else. No client waits for another. */
async function storageCallsAlone(connectionString) {
  const { blob, queue } = await connect({ connectionString });
  const [container, messages] = [blob.getContainerClient('bench'), queue.getQueueClient('bench')];
  await Promise.all([container.createIfNotExists(), messages.createIfNotExists()]);
  const manifestBytes = Buffer.alloc(1200, 'a');
  const blobsOf = (id) =>
    ['open', 'imports'].map((folder) => container.getBlockBlobClient(`${folder}/${id}`));

  const waiting = new EventEmitter().setMaxListeners(0);
  let unreceived = 0;
  let isReceiving = false;

  async function work({ messageText, messageId, popReceipt }) {
    const [marker, manifest] = blobsOf(messageText);
    const { etag, readableStreamBody } = await manifest.download();
    await readableStreamBody.toArray();
    // Here the service has the identity, and answers while the rest goes on.
    waiting.emit(messageText);
    await manifest.upload(manifestBytes, manifestBytes.length, { conditions: { ifMatch: etag } });
    await marker.delete();
    await messages.deleteMessage(messageId, popReceipt);
  }

  const working = [];
  async function receive() {
    isReceiving = true;
    while (unreceived > 0) {
      const { receivedMessageItems } = await messages.receiveMessages({ numberOfMessages: 32 });
      unreceived -= receivedMessageItems.length;
      working.push(...receivedMessageItems.map(work));
    }
    isReceiving = false;
  }

  async function importOnce() {
    const id = randomUUID();
    const [marker, manifest] = blobsOf(id);
    const answered = once(waiting, id);
    await marker.upload('', 0);
    await manifest.upload(manifestBytes, manifestBytes.length, { conditions: { ifNoneMatch: '*' } });
    await messages.sendMessage(id);
    unreceived++;
    if (!isReceiving) working.push(receive());
    await answered;
  }

  return async (rows) => {
    const { ms } = await timed(() => pMap(rows, importOnce, clients));
    await Promise.all(working);
    return ms;
  };
}

export async function singles({ database, repeats }) {
  const catalog = await connectCatalog(database);
  const rows = makeRows(count);
  const warmUp = makeRows(clients.concurrency * 10, { prefix: 'W' });

  // Each run has an Azurite of its own, since that slows down as it fills.
  async function service() {
    await resetTables(database, catalog);
    return withServer(database.environment, async (server) => {
      await pMap(warmUp, (row) => importOne(server, row), clients);
      await database.sql('DELETE FROM Production.Product');
      const { ms, result } = await timed(() => pMap(rows, (row) => importOne(server, row), clients));
      await checkIdentities(database, rows, result);
      return ms;
    });
  }
  const storageAlone = () =>
    withServer(database.environment, async ({ storage }) => {
      const run = await storageCallsAlone(storage);
      await run(warmUp);
      return run(rows);
    });

  const times = await interleave({ service, storageAlone }, repeats);
  printRatio('the storage calls alone', times.storageAlone, times.service, count);
  await catalog.close();
}

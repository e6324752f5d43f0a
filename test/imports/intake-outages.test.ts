import { randomBytes } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { takeIntakeMessage, takePoisonedIntakeMessage } from '../../shared/imports/accept/intake.js';
import { StorageError } from '../../shared/storage/storage-error.js';
import { products } from '../support/samples.js';
import { eventually } from '../support/server.js';
import { outcomesOf, useWorld } from '../support/world.js';

const outage = new StorageError({ code: 'ECONNRESET' });
const ago = (seconds) => new Date(Date.now() - seconds * 1000);

describe('an intake message that is held up', () => {
  const world = useWorld('sqlite');
  const price = (correlationId, listPrice, ...more) =>
    JSON.stringify({
      correlationId,
      mode: 'upsert',
      products: [{ productNumber: 'A', name: 'A', listPrice }, ...more],
    });
  const send = (text, options) => world.deliver(text, { handler: takeIntakeMessage, ...options });
  const sendPoisoned = (text, options) => send(text, { handler: takePoisonedIntakeMessage, ...options });
  const putBack = () => eventually(async () => (await world.take('intake'))[0], 10);
  const failBlobs = (error) => vi.spyOn(world.services.storage.blobs, 'get').mockRejectedValue(error);

  async function setPrice(id, listPrice, insertedAt) {
    await send(price(id, listPrice), { insertedAt });
    await world.finish(id);
  }

  /** Fails a message at every delivery, as the host does, and gives the text that the poison queue gets. */
  async function poison(text, insertedAt) {
    const failure = failBlobs(new Error('A fault of ours.'));
    for (let count = 1; count <= 5; count++) {
      if (
        await send(text, { count, insertedAt }).then(
          () => true,
          () => false,
        )
      )
        [text, insertedAt, count] = [await putBack(), new Date(), 0];
    }
    failure.mockRestore();
    return text;
  }

  it.each([
    ['later', 20, '2.0000'],
    ['earlier', 90, '1.0000'],
  ])(
    'keeps its place against a message sent %s, through the poison queue',
    async (_when, seconds, expected) => {
      const poisoned = await poison(price('held', 1), ago(60));
      await setPrice('other', 2, ago(seconds));
      await sendPoisoned(poisoned);
      expect((await world.finish('held')).state).toBe('completed');
      expect((await world.product('A')).listPrice).toBe(expected);
    },
  );

  it('waits out an outage on the queue, at the full size too, and keeps its place', async () => {
    const full = price('held', 1, ...products(950)).padEnd(65_535) + ' ';
    const failure = failBlobs(outage);
    await send(full, { insertedAt: ago(60) });
    await send(await putBack());
    failure.mockRestore();
    await setPrice('other', 2, ago(20));

    await send(await putBack());
    expect((await world.finish('held')).counts.inserted).toBe(950);
    expect((await world.product('A')).listPrice).toBe('2.0000');
  });

  it('overwrites no other import when it was poisoned with no envelope, and says so', async () => {
    await setPrice('other', 2, ago(20));
    await sendPoisoned(price('held', 1, ...products(1)));
    const status = await world.finish('held');
    expect(outcomesOf(status)).toEqual(['unchanged', 'inserted']);
    expect(status.warnings[0]).toMatch(/lost the time/);
    expect((await world.product('A')).listPrice).toBe('2.0000');
  });

  it('is left to the host when it does not fit an envelope', async () => {
    failBlobs(outage);
    const text = JSON.stringify({ correlationId: 'big', products: [randomBytes(49_100).toString('base64')] });
    await expect(send(text)).rejects.toBe(outage);
  });

  it("is imported after an outage of the blobs in the poison queue's try", async () => {
    const failure = failBlobs(outage);
    await sendPoisoned(price('held', 1));
    failure.mockRestore();
    await send(await putBack());
    expect(outcomesOf(await world.finish('held'))).toEqual(['inserted']);
  });

  it("is imported after an outage of the whole account in the poison queue's try", async () => {
    failBlobs(outage);
    vi.spyOn(world.services.storage.intake, 'send').mockRejectedValue(outage);
    await expect(sendPoisoned(price('held', 1))).rejects.toBe(outage);
    vi.restoreAllMocks();
    await sendPoisoned(price('held', 1), { count: 2 });
    expect(outcomesOf(await world.finish('held'))).toEqual(['inserted']);
  });
});

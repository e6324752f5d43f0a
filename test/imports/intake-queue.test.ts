import { expect, it } from 'vitest';
import { takeIntakeMessage, takePoisonedIntakeMessage } from '../../shared/imports/accept/intake.js';
import { listImports } from '../../shared/imports/status/list.js';
import { onBothEngines } from '../support/engines.js';
import { image, products, zip } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

onBothEngines('the intake queue', (engine) => {
  const world = useWorld(engine);
  const send = (message, options) =>
    world.deliver(typeof message === 'string' ? message : JSON.stringify(message), {
      handler: takeIntakeMessage,
      ...options,
    });
  const imports = async () => (await listImports(world.services, 100)).items;

  it("imports inline products under the sender's ID, once", async () => {
    const message =
      '{"correlationId":"erp:1","products":[{"name":"A","productNumber":"A","listPrice":922337203685477.5807},{"name":"B"}]}';
    await Promise.all([send(message), send(message)]);
    expect(outcomesOf(await world.finish('erp:1'))).toEqual(['inserted', 'rejected:required']);
    await send(message);
    expect(await imports()).toHaveLength(1);
    expect((await world.product('A')).listPrice).toBe('922337203685477.5807');
  });

  it('takes equal messages with no ID for one import, unless they are far apart', async () => {
    const edge = Math.floor(Date.now() / 600_000) * 600_000 - 86_400_000;
    for (const offset of [-5000, 5000, 6000])
      await send(products(1), { insertedAt: new Date(edge + offset) });
    expect(await imports()).toHaveLength(1);
    await send(products(1));
    expect(await imports()).toHaveLength(2);
  });

  it('ranks messages by when they were sent, not by when they were read', async () => {
    const price = (listPrice) => ({ mode: 'upsert', products: { productNumber: 'A', name: 'A', listPrice } });
    const now = Date.now();
    await send(price(2), { insertedAt: new Date(now - 5000) });
    await world.drain();
    await send(price(1), { insertedAt: new Date(now - 9000) });
    await world.drain();
    expect((await world.product('A')).listPrice).toBe('2.0000');
  });

  it('imports a file from the inbox, also under an ID that failed because it was missing', async () => {
    const message = { correlationId: 'nightly', file: 'shop/list.zip', decimal: 'comma', map: 'Bild:photos' };
    await send(message);
    expect(await world.status('nightly')).toMatchObject({
      state: 'failed',
      error: { code: 'file_not_found' },
    });
    await world.services.storage.inbox.put(
      'shop/list.zip',
      await zip({ 'a.csv': 'name;price;Bild\nA;2,400;a.png', 'a.png': await image(1) }),
    );
    await send(message);
    expect(await world.finish('nightly')).toMatchObject({
      state: 'completed',
      results: [{ photoIds: [expect.any(Number)] }],
    });
    expect((await world.products())[0].listPrice).toBe('2.4000');
  });

  it.each([
    ['hello', 'queue-id', /not JSON/],
    ['{"correlationId":"mine","products":[', 'mine', /not JSON/],
    [{ correlationId: 'mine' }, 'mine', /"products" or "file"/],
    [{ correlationId: '../x', products: [] }, 'queue-id', /correlationId must/],
    [{ file: '../other/secret.csv' }, 'queue-id', /blob in the inbox/],
    [{ products: [{ name: 'A' }], mode: 'merge' }, 'queue-id', /Option mode/],
    [{ format: 2, products: [] }, 'queue-id', /format/],
  ])('makes %j a failed import that says why', async (message, correlationId, reason) => {
    await send(message, { id: 'queue-id' });
    await send(message, { id: 'queue-id', count: 2 });
    expect(await imports()).toMatchObject([
      { correlationId, state: 'failed', error: { message: expect.stringMatching(reason) } },
    ]);
    expect(await world.take('events')).toHaveLength(1);
  });

  it('refuses other content under a used ID, and leaves the first import alone', async () => {
    await send({ correlationId: 'mine', products: products(1) });
    await send({ correlationId: 'mine', products: products(2) }, { id: 'queue-id' });
    expect((await world.finish('mine')).counts.total).toBe(1);
    expect((await world.status('queue-id')).error.code).toBe('id_reused');
  });

  it('tries a poisoned message again, and reports one that keeps crashing the process', async () => {
    await send({ correlationId: 'first', products: products(1) }, { handler: takePoisonedIntakeMessage });
    await send(
      { correlationId: 'second', products: products(1) },
      { handler: takePoisonedIntakeMessage, count: 4 },
    );
    expect((await world.finish('first')).state).toBe('completed');
    expect((await world.status('second')).error.code).toBe('gave_up');
  });
});

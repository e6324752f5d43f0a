import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { waitForEnd } from '../../shared/imports/status/wait.js';
import { giveWay, mapInTurns } from '../../shared/in-turns.js';
import { products } from '../support/samples.js';
import { useWorld } from '../support/world.js';

describe('waiting for an import', () => {
  const world = useWorld('sqlite');

  it('takes the receipts from a worker in the same process', async () => {
    const manifest = await world.manifest(await world.submit(products(1)));
    const [message] = await world.take();
    // No timer fires, so only the worker can end the wait.
    const setTimer = vi.spyOn(globalThis, 'setTimeout').mockReturnValueOnce(undefined);
    const listReceipts = vi.spyOn(world.catalog, 'listReceipts');
    const waiting = waitForEnd(world.services, manifest, 60, true);
    setTimer.mockRestore();
    await world.deliver(message);
    expect((await waiting).counts.inserted).toBe(1);
    expect(listReceipts).toHaveBeenCalledTimes(1);
  });

  it('asks the database when the worker is elsewhere', async () => {
    const { correlationId } = await world.run(products(1));
    const manifest = { ...(await world.manifest(correlationId)), ended: undefined };
    expect((await waitForEnd(world.services, manifest, 60, true)).counts.inserted).toBe(1);
  });

  it('ends in time when nothing runs', async () => {
    const manifest = await world.manifest(await world.submit(products(1)));
    expect(await waitForEnd(world.services, manifest, 0.2, true)).toBeUndefined();
  });
});

describe('work on many rows', () => {
  it('lets a short list pass, and long ones finish in their order', async () => {
    const finished = [];
    const double = async (name, length) => {
      const numbers = Array.from({ length }, (_, index) => index);
      expect(await mapInTurns(numbers, (number) => number * 2)).toEqual(numbers.map((number) => number * 2));
      finished.push(name);
    };
    await Promise.all([double('longest', 3000), double('long', 500), double('short', 3)]);
    expect(finished).toEqual(['short', 'longest', 'long']);
  });

  it('lets other work in between the steps of several chunks', async () => {
    const steps = [];
    const chunks = [1, 2, 3].map(() => giveWay(2000).then(() => steps.push('chunk')));
    while (steps.filter((step) => step === 'chunk').length < 3) steps.push(await setImmediate('other'));
    await Promise.all(chunks);
    expect(steps.join()).not.toContain('chunk,chunk');
  });
});

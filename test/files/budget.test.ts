import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { takeIntakeMessage } from '../../shared/imports/accept/intake.js';
import { Budget } from '../../shared/files/budget.js';
import { megabyte } from '../../shared/files/limits.js';
import { form, workbook, zip } from '../support/samples.js';
import { eventually, startServer } from '../support/server.js';
import { useWorld } from '../support/world.js';

const busy = { status: 503, code: 'busy' };

/** A few kilobytes that unpack to so many megabytes. */
const swelling = (name, megabytes) =>
  zip({ 'a.json': `[{"name":"${name}","listPrice":1}${' '.repeat(megabytes * megabyte)}]` });

describe('the budget', () => {
  it('is never exceeded by two uploads, and always lets one of them finish', async () => {
    const step = fc.tuple(fc.constantFrom('disk', 'memory'), fc.integer({ min: 1, max: 8 }));
    const uploads = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 6 });
    async function check(stepsOfEach) {
      const budget = new Budget({ disk: 10, memory: 10 }, 60_000);
      const held = stepsOfEach.map(() => ({ disk: 0, memory: 0 }));
      async function upload(steps, index) {
        const share = budget.share();
        try {
          for (const [kind, bytes] of steps) {
            await share.take(kind, bytes);
            held[index][kind] += bytes;
            const used = held.reduce((sum, each) => sum + each[kind], 0);
            expect(used <= 10 || used === held[index][kind]).toBe(true);
            await setImmediate();
          }
        } finally {
          held[index] = { disk: 0, memory: 0 };
          share.release();
        }
      }
      const ends = await Promise.allSettled(stepsOfEach.map(upload));
      expect(ends.map(({ status }) => status)).toContain('fulfilled');
      for (const { reason } of ends.filter(({ reason }) => reason)) expect(reason).toMatchObject(busy);
    }
    await fc.assert(fc.asyncProperty(uploads, check), { seed: 17, numRuns: 300 });
  });

  it('refuses for good an upload that would need more than 600 MB', async () => {
    const share = new Budget({ disk: 1, memory: 1 }).share();
    await share.take('disk', 600 * megabyte);
    await expect(share.take('disk', 1)).rejects.toMatchObject({ status: 413 });
  });
});

describe('an upload that finds no room', () => {
  const world = useWorld('sqlite');

  async function fill(kind, patienceMs) {
    world.services.uploadBudget = new Budget({ disk: 4 * megabyte, memory: 64 * megabyte }, patienceMs);
    const other = world.services.uploadBudget.share();
    await other.take(kind, (kind === 'disk' ? 3 : 60) * megabyte);
    return other;
  }
  const longTexts = Array.from({ length: 100 }, (_, row) => [`N${row}`, 1, `${row}`.padEnd(30_000, 'x')]);
  const uploads = {
    'a zip': () => swelling('Zipped', 3),
    'a form': () => form(['file', `[{"name":"Form","listPrice":1}${' '.repeat(3 * megabyte)}]`, 'a.json']),
    'a workbook': () => workbook({ S: [['name', 'price', 'notes'], ...longTexts] }),
  };

  describe.each(['disk', 'memory'])('in %s', (kind) => {
    it.each(Object.keys(uploads))('is refused for now as %s, and keeps nothing', async (name) => {
      const other = await fill(kind, 50);
      await expect(world.submit(await uploads[name]())).rejects.toMatchObject(busy);
      expect(await world.blobNames()).toEqual([]);
      expect((await world.run({ name: 'Small', listPrice: 1 })).counts.inserted).toBe(1);
      other.release();
      expect((await world.run(await uploads[name]())).state).toBe('completed');
    });
  });

  it('waits, and goes on when room is made', async () => {
    const other = await fill('disk', 60_000);
    const accepted = vi.fn();
    const submitted = world.submit(await swelling('Patient', 3)).then((id) => (accepted(), id));
    await world.run({ name: 'Small', listPrice: 1 });
    expect(accepted).not.toHaveBeenCalled();
    other.release();
    expect((await world.finish(await submitted)).counts.inserted).toBe(1);
  });

  it('goes back on the queue if it came from there', async () => {
    const other = await fill('disk', 50);
    await world.services.storage.inbox.put('a.zip', await swelling('Queued', 3));
    await world.deliver('{"correlationId":"mine","file":"a.zip"}', { handler: takeIntakeMessage });
    other.release();
    await world.deliver(await eventually(async () => (await world.take('intake'))[0]), {
      handler: takeIntakeMessage,
    });
    expect((await world.finish('mine')).counts.inserted).toBe(1);
  });
});

it('answers 503 with Retry-After to one of two uploads that each wait for the room of the other', async () => {
  const server = await startServer({ environment: { UPLOAD_DISK_MB: '5' } });
  onTestFinished(() => server.stop());
  let bothHoldRoom;
  const halfway = new Promise((resolve) => (bothHoldRoom = resolve));
  async function* body(name) {
    yield Buffer.from(`[{"name":"${name}","listPrice":1}${' '.repeat(2.2 * megabyte)}`);
    await halfway;
    yield Buffer.from(`${' '.repeat(4 * megabyte)}]`);
  }
  const sent = ['A', 'B'].map((name) =>
    server.request('/api/imports', { method: 'POST', body: ReadableStream.from(body(name)), duplex: 'half' }),
  );
  setTimeout(bothHoldRoom, 2000);

  const [accepted, refused] = (await Promise.all(sent)).sort((a, b) => a.status - b.status);
  expect([accepted.status, refused.headers.get('retry-after')]).toEqual([202, '5']);
  expect(await refused.json()).toMatchObject(busy);
});

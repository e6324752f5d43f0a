import { describe, expect, it } from 'vitest';
import { takeIntakeMessage } from '../../shared/imports/accept/intake.js';
import { endedEvent } from '../../shared/imports/stored/event.js';
import { useWorld } from '../support/world.js';

it('fits the queue when every text from the sender is as costly as can be', () => {
  const text = '\u0001'.repeat(100_000);
  const source = { format: 'xlsx', fileName: text, encoding: text, sheet: text };
  const event = endedEvent(0, {
    correlationId: 'x'.repeat(128),
    source,
    error: { code: 'a', message: text },
  });
  expect(event.length).toBeLessThan(60_000);
});

describe('the event at the end of an import', () => {
  const world = useWorld('sqlite');
  const events = async () =>
    (await world.take('events')).map((text) => JSON.parse(Buffer.from(text, 'base64')));

  it('starts with a very long error, of which the status keeps the whole', async () => {
    const message = { correlationId: 'long', products: [], map: Array(3000).fill(1) };
    await world.deliver(JSON.stringify(message), { handler: takeIntakeMessage });
    const { error } = await world.status('long');
    expect([error.code, error.message.length > 65_536]).toEqual(['bad_option', true]);
    expect(await events()).toMatchObject([
      { error: { code: 'bad_option', message: `${error.message.slice(0, 1499)}…` } },
    ]);
    expect(await world.blobNames('open/')).toEqual([]);
  });

  it('is sent, and the import closed, when its source has a very long description', async () => {
    await world.run('name,price\nBell,1', { encoding: `latin1${'-'.repeat(60_000)}` });
    expect(await events()).toMatchObject([
      { state: 'completed', source: { encoding: expect.stringMatching(/^latin1-+…$/) } },
    ]);
    expect(await world.blobNames('open/')).toEqual([]);
  });
});

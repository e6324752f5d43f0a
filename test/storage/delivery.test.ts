import { expect, it } from 'vitest';
import { toDelivery } from '../../shared/storage/delivery.js';
import { read } from '../support/read.js';

const context = {
  invocationId: 'i',
  triggerMetadata: { id: 'm', dequeueCount: 2, insertionTime: '2026-01-02T03:04:05+00:00' },
};

it('reads a message in each form that a host may hand over', () => {
  const text = '{"name":"Café"}';
  const base64 = Buffer.from(text).toString('base64');
  for (const message of [Buffer.from(text), Buffer.from(base64), text, base64, JSON.parse(text)]) {
    expect(toDelivery(message, context)).toEqual({
      text,
      id: 'm',
      count: 2,
      insertedAt: new Date('2026-01-02T03:04:05Z'),
    });
  }
});

it('does not pass on a price that the library has rounded', async () => {
  const parsed = JSON.parse('[{"name":"A","listPrice":123456789012345.6789},{"name":"B","listPrice":19.99}]');
  expect((await read(toDelivery(parsed, context).text)).errors).toEqual(['listPrice:invalid', undefined]);
});

import { QueueServiceClient } from '@azure/storage-queue';
import { expect, inject, it, vi } from 'vitest';
import { readQueueConfig } from '../../local/host-config.js';
import { QueueListener } from '../../local/queue-listener.js';
import { eventually } from '../support/server.js';

it('deletes what succeeds, and poisons what fails as often as host.json allows', async () => {
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const service = QueueServiceClient.fromConnectionString(inject('storage'));
  const queueName = `listener-${Date.now()}`;
  const [queue, poison] = [queueName, `${queueName}-poison`].map((name) => service.getQueueClient(name));
  await queue.create();
  for (const text of ['good', 'bad']) await queue.sendMessage(text);

  const deliveries = [];
  async function invoke(message, { dequeueCount }) {
    deliveries.push(`${message} ${dequeueCount}`);
    if (String(message) === 'bad') throw new Error('no');
  }
  const listener = new QueueListener(
    service,
    { name: 'f', trigger: { queueName }, invoke },
    { ...readQueueConfig(), visibilityTimeout: 0 },
  );
  await eventually(() => poison.exists());
  await listener.stop();

  expect(deliveries.sort()).toEqual(['bad 1', 'bad 2', 'bad 3', 'bad 4', 'bad 5', 'good 1']);
  expect((await poison.peekMessages()).peekedMessageItems).toMatchObject([{ messageText: 'bad' }]);
  expect((await queue.getProperties()).approximateMessagesCount).toBe(0);
});

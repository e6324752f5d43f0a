import { channel } from 'node:diagnostics_channel';
import type { QueueClient } from '@azure/storage-queue';
import { StorageError, ignoring, withDeadline } from './storage-error.js';

/** Carries the queue's name after each send. The embedded host listens, and polls at once instead of later. */
export const messageSent = channel('catalog-ingest:message-sent');

/** How long a message stays hidden when it is put back after so many earlier waits. */
export function backOffSeconds(waits: number): number {
  return Math.min(2 ** waits, 30);
}

/** What can be seen of a queue without taking a message. */
export interface QueueSurvey {
  /** All messages, also those that are being handled or are delayed. It may be too high, and is never too low. */
  length: number;
  /** The visible messages that are next. */
  front: { text: string; insertedAt: number }[];
  /** There may be visible messages behind those. */
  hasMore: boolean;
}

const maxPeeked = 32;

/** One queue. It is created when a send finds it missing. */
export class Queue {
  constructor(private readonly client: QueueClient) {}

  async create(): Promise<void> {
    await withDeadline((abortSignal) => this.client.createIfNotExists({ abortSignal }));
  }

  async survey(): Promise<QueueSurvey> {
    const [properties, peeked] =
      (await withDeadline((abortSignal) =>
        Promise.all([
          this.client.getProperties({ abortSignal }),
          this.client.peekMessages({ numberOfMessages: maxPeeked, abortSignal }),
        ]),
      ).catch(ignoring(404))) ?? [];
    const front = (peeked?.peekedMessageItems ?? []).map(({ messageText, insertedOn }) => ({
      text: messageText,
      insertedAt: insertedOn.getTime(),
    }));
    return { length: properties?.approximateMessagesCount ?? 0, front, hasMore: front.length === maxPeeked };
  }

  async send(text: string, delaySeconds = 0): Promise<void> {
    // By default a message vanishes after seven days, without a word.
    const options = { messageTimeToLive: -1, visibilityTimeout: delaySeconds };
    const send = (): Promise<unknown> =>
      withDeadline((abortSignal) => this.client.sendMessage(text, { ...options, abortSignal }));
    try {
      await send();
    } catch (error) {
      if (!(error instanceof StorageError && error.code === 'QueueNotFound')) throw error;
      await this.create();
      await send();
    }
    if (delaySeconds === 0) messageSent.publish(this.client.name);
  }
}

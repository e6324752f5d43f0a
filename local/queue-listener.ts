import type { DequeuedMessageItem, QueueClient, QueueServiceClient } from '@azure/storage-queue';
import { messageOf } from '../shared/problem.js';
import { messageSent } from '../shared/storage/queue.js';
import type { QueueConfig } from './host-config.js';
import { logLine } from './hosted-app.js';
import type { HostedFunction } from './hosted-app.js';

/** Azure's lease is ten minutes. A short one brings a killed process's messages back within seconds. */
const leaseSeconds = 10;
const shortestPauseMs = 100;

/** Feeds one function from one queue, with the batching, retries and poison queue of the Functions host. */
export class QueueListener {
  #queue: QueueClient;
  #running = new Set<Promise<void>>();
  #isStopped = false;
  #hasNews = false;
  #wake = (): void => undefined;
  #loop: Promise<void>;

  constructor(
    private readonly service: QueueServiceClient,
    private readonly target: Pick<HostedFunction, 'name' | 'trigger' | 'invoke'>,
    private readonly config: QueueConfig,
  ) {
    this.#queue = service.getQueueClient(target.trigger.queueName ?? '');
    messageSent.subscribe(this.#onSent);
    this.#loop = this.#listen();
  }

  /** Resolves when the invocations under way have ended. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    messageSent.unsubscribe(this.#onSent);
    this.#wake();
    await this.#loop;
    await Promise.all(this.#running);
  }

  #onSent = (queueName: unknown): void => {
    if (queueName !== this.#queue.name) return;
    this.#hasNews = true;
    this.#wake();
  };

  async #listen(): Promise<void> {
    let pause = shortestPauseMs;
    while (!this.#isStopped) {
      this.#hasNews = false;
      const messages = await this.#receive();
      for (const message of messages) {
        const run = this.#handle(message).finally(() => this.#running.delete(run));
        this.#running.add(run);
      }
      while (this.#running.size > this.config.newBatchThreshold) await Promise.race(this.#running);

      pause = messages.length > 0 ? shortestPauseMs : Math.min(pause * 2, this.config.maxPollingInterval);
      if (messages.length === this.config.batchSize || this.#hasNews || this.#isStopped) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, pause);
        this.#wake = () => resolve(clearTimeout(timer));
      });
    }
  }

  async #receive(): Promise<DequeuedMessageItem[]> {
    try {
      const options = { numberOfMessages: this.config.batchSize, visibilityTimeout: leaseSeconds };
      return (await this.#queue.receiveMessages(options)).receivedMessageItems;
    } catch (error) {
      const isMissing = (error as { statusCode?: number }).statusCode === 404;
      if (!isMissing) logLine('warning', `The queue ${this.#queue.name} cannot be read: ${messageOf(error)}`);
      return [];
    }
  }

  async #handle(message: DequeuedMessageItem): Promise<void> {
    const { maxDequeueCount, visibilityTimeout } = this.config;
    const canBePoisoned = !this.#queue.name.endsWith('-poison');
    const isSpent = canBePoisoned && message.dequeueCount > maxDequeueCount;
    try {
      if (!isSpent && (await this.#invoke(message))) {
        await this.#queue.deleteMessage(message.messageId, message.popReceipt);
      } else if (canBePoisoned && message.dequeueCount >= maxDequeueCount) {
        await this.#poison(message);
      } else if (canBePoisoned) {
        await this.#hide(message, visibilityTimeout / 1000);
      }
    } catch (error) {
      logLine('warning', `A message of ${this.#queue.name} will come again: ${messageOf(error)}`);
    }
  }

  async #invoke(message: DequeuedMessageItem): Promise<boolean> {
    let renewal = Promise.resolve();
    const timer = setInterval(
      () => {
        // A lost lease means a second delivery, which the app must bear anyway.
        renewal = renewal.then(() => this.#hide(message, leaseSeconds)).catch(() => undefined);
      },
      (leaseSeconds * 1000) / 3,
    );
    try {
      const { messageId: id, dequeueCount, insertedOn, messageText } = message;
      await this.target.invoke(Buffer.from(messageText ?? ''), {
        id,
        dequeueCount,
        insertionTime: insertedOn.toISOString(),
      });
      return true;
    } catch (error) {
      logLine(
        'error',
        `${this.target.name} failed at delivery ${message.dequeueCount}: ${JSON.stringify(messageOf(error))}`,
      );
      return false;
    } finally {
      clearInterval(timer);
      await renewal;
    }
  }

  async #hide(message: DequeuedMessageItem, seconds: number): Promise<void> {
    const { popReceipt } = await this.#queue.updateMessage(
      message.messageId,
      message.popReceipt,
      message.messageText,
      seconds,
    );
    message.popReceipt = popReceipt ?? message.popReceipt;
  }

  async #poison(message: DequeuedMessageItem): Promise<void> {
    const poisonQueue = this.service.getQueueClient(`${this.#queue.name}-poison`);
    await poisonQueue.createIfNotExists();
    await poisonQueue.sendMessage(message.messageText);
    await this.#queue.deleteMessage(message.messageId, message.popReceipt);
  }
}

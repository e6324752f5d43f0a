import { isUtf8 } from 'node:buffer';
import { BlobServiceClient } from '@azure/storage-blob';
import { QueueServiceClient } from '@azure/storage-queue';
import { eventually } from '../../support/server.js';

/** The containers and queues under one `STORAGE_PREFIX`. Names leave the prefix out: `imports`, `chunks-poison`. */
export class Storage {
  constructor(connectionString, prefix) {
    this.prefix = prefix;
    this.blobService = BlobServiceClient.fromConnectionString(connectionString);
    this.queueService = QueueServiceClient.fromConnectionString(connectionString);
    this.environment = {
      AzureWebJobsStorage: connectionString,
      STORAGE_PREFIX: prefix,
      EVENTS_QUEUE: `${prefix}-events`,
    };
  }

  containerNames() {
    return this.#namesOf(this.blobService.listContainers({ prefix: `${this.prefix}-` }));
  }

  queueNames() {
    return this.#namesOf(this.queueService.listQueues({ prefix: `${this.prefix}-` }));
  }

  /** Text stays text, so that a fixture can be read. */
  async readBlobs() {
    const blobs = [];
    for (const container of await this.containerNames()) {
      const client = this.#container(container);
      for await (const { name } of client.listBlobsFlat()) {
        const bytes = await client.getBlobClient(name).downloadToBuffer();
        const encoding = isUtf8(bytes) ? 'utf8' : 'base64';
        blobs.push({ container, name, encoding, content: bytes.toString(encoding) });
      }
    }
    return blobs;
  }

  async writeBlobs(blobs) {
    for (const container of new Set(blobs.map((blob) => blob.container))) {
      await this.#container(container).createIfNotExists();
    }
    for (const { container, name, encoding, content } of blobs) {
      const bytes = Buffer.from(content, encoding);
      await this.#container(container).uploadBlockBlob(name, bytes, bytes.length);
    }
  }

  async send(messages) {
    for (const { queue, text } of messages) await (await this.#queue(queue)).sendMessage(text);
  }

  /** Hidden messages count too. */
  async count(queue) {
    return (await (await this.#queue(queue)).getProperties()).approximateMessagesCount;
  }

  /** Empties a queue, waiting for messages that are delayed. */
  async take(queue) {
    const client = await this.#queue(queue);
    const messages = [];
    await eventually(async () => {
      const { receivedMessageItems } = await client.receiveMessages({ numberOfMessages: 32 });
      for (const { messageId, popReceipt, messageText } of receivedMessageItems) {
        messages.push({ queue, text: messageText });
        await client.deleteMessage(messageId, popReceipt);
      }
      return (await this.count(queue)) === 0;
    });
    return messages;
  }

  #container(name) {
    return this.blobService.getContainerClient(`${this.prefix}-${name}`);
  }

  async #queue(name) {
    const client = this.queueService.getQueueClient(`${this.prefix}-${name}`);
    await client.createIfNotExists();
    return client;
  }

  async #namesOf(listing) {
    const names = [];
    for await (const { name } of listing) names.push(name.slice(this.prefix.length + 1));
    return names;
  }
}

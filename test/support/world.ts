import { randomUUID } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, inject, vi } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import { acceptImport } from '../../shared/imports/accept/accept.js';
import { listProducts } from '../../shared/products/read.js';
import { readStatus } from '../../shared/imports/status/status.js';
import { requireManifest } from '../../shared/imports/stored/manifest.js';
import { acceptUndo } from '../../shared/imports/undo/accept-undo.js';
import { takeChunkMessage } from '../../shared/imports/work/chunk-messages.js';
import { Mappings } from '../../shared/imports/mappings.js';
import { Budget } from '../../shared/files/budget.js';
import { PhotoFetcher } from '../../shared/files/images/fetch/photo-fetcher.js';
import { parseOptions } from '../../shared/files/options.js';
import { exportCatalog } from '../../shared/products/export.js';
import { readPhoto } from '../../shared/products/read-photo.js';
import { readDatabaseSettings, readSettings } from '../../shared/settings.js';
import { connect, openStorage } from '../../shared/storage/storage.js';
import { openDatabase } from './database.js';
import { textOf, toBody } from './samples.js';
import { startProxy } from './tcp-proxy.js';

export async function servicesFor(settings, catalog) {
  const storage = await openStorage(settings);
  const mappings = new Mappings(settings, storage.blobs, catalog);
  const photoFetcher = new PhotoFetcher(settings.photoHosts, () =>
    Promise.reject(new Error('Tests resolve no name.')),
  );
  return {
    settings,
    catalog,
    storage,
    mappings,
    photoFetcher,
    uploadBudget: new Budget(settings.uploadRoom),
  };
}

/**
 * The service's code on real Azurite and a real database, with no host. The test takes the messages off the
 * queue itself, and so decides what runs when, twice, or never.
 */
export class World {
  lines = [];
  log = Object.fromEntries(
    ['info', 'warn', 'error'].map((level) => [level, (line) => this.lines.push(line)]),
  );

  async connect(engine) {
    this.database = await openDatabase(engine);
    this.environment = { ...this.database.environment };
    if (engine === 'sqlserver') {
      this.proxy = await startProxy(this.database.config.server, this.database.config.port ?? 1433);
      const address = `$1Server=127.0.0.1,${this.proxy.port}`;
      this.environment.SQL_CONNECTION_STRING = this.environment.SQL_CONNECTION_STRING.replace(
        /(^|;)\s*(Server|Data Source)=[^;]*/i,
        address,
      );
    }
  }

  async open(engine) {
    await this.connect(engine);
    this.catalog = await openCatalog(readDatabaseSettings(this.environment));
    await this.catalog.migrate();
  }

  async reset(extra) {
    await this.database.clear();
    await this.openServices(extra);
  }

  async close() {
    await this.catalog.close();
    this.proxy?.close();
    await this.database.close();
  }

  async openServices(extra) {
    const prefix = `t${randomUUID().slice(0, 8)}`;
    const storage = {
      AzureWebJobsStorage: inject('storage'),
      STORAGE_PREFIX: prefix,
      EVENTS_QUEUE: `${prefix}-events`,
    };
    const settings = readSettings({ ...this.environment, ...storage, ...extra });
    this.services = await servicesFor(settings, this.catalog);
    this.clients = await connect(settings.storage);
    this.lines = [];
    await this.services.storage.prepare();
  }

  /** For tests that change the schema. */
  async rebuild() {
    await this.database.dropAll();
    await this.catalog.migrate();
  }

  async takeDatabaseDown() {
    if (this.proxy) {
      this.proxy.takeDown();
      return () => (this.proxy.isDown = false);
    }
    await this.catalog.close();
    const folder = dirname(this.database.path);
    renameSync(folder, `${folder}-away`);
    writeFileSync(folder, '');
    return () => {
      rmSync(folder);
      renameSync(`${folder}-away`, folder);
    };
  }

  sql = (text) => this.database.sql(text);
  count = (table) => this.database.count(table.includes('.') ? table : `Production.${table}`);
  blobNames = async (prefix = '') => (await this.services.storage.blobs.list(prefix)).map(({ name }) => name);
  queue = (name) => this.clients.queue.getQueueClient(`${this.services.settings.storagePrefix}-${name}`);
  manifest = async (id) => (await requireManifest(this.services.storage.blobs, id)).manifest;
  status = async (id, page = {}) =>
    readStatus(this.services, await this.manifest(id), { limit: 10_000, after: 0, ...page });
  model = () => this.services.mappings.current();
  photo = async (id, size = 'original') =>
    readPhoto(this.catalog, this.services.storage.photos, await this.model(), String(id), size);
  export = async (options) => textOf(exportCatalog(this.catalog, await this.model(), options));
  products = async (query) =>
    (await listProducts(this.catalog, await this.model(), { limit: 10_000, ...query })).items;
  product = async (productNumber) => (await this.products({ productNumber }))[0];

  /** Accepts an upload and returns its ID. Nothing runs until messages are delivered. */
  async submit(upload, options = {}, correlationId = undefined) {
    const submission = {
      body: await toBody(upload),
      options: parseOptions(options),
      correlationId: correlationId ?? randomUUID(),
      mayExist: correlationId !== undefined,
    };
    return (await acceptImport(this.services, submission, this.log)).manifest.correlationId;
  }

  /** Takes all visible messages off a queue. */
  async take(name = 'chunks') {
    const queue = this.queue(name);
    const { receivedMessageItems: items } = await queue.receiveMessages({ numberOfMessages: 32 });
    for (const { messageId, popReceipt } of items) await queue.deleteMessage(messageId, popReceipt);
    return items.length < 32
      ? items.map((item) => item.messageText)
      : [...items.map((item) => item.messageText), ...(await this.take(name))];
  }

  deliver(text, { count = 1, handler = takeChunkMessage, insertedAt = new Date(), id = randomUUID() } = {}) {
    return handler(this.services, { text, id, count, insertedAt }, this.log);
  }

  /** Runs all that is queued, side by side, until the queue is empty. */
  async drain() {
    for (let messages = await this.take(); messages.length > 0; messages = await this.take()) {
      await Promise.all(messages.map((text) => this.deliver(text)));
    }
  }

  /** Also waits for messages that were put back with a delay. */
  async finish(id) {
    const hasEnded = async () => (await this.drain(), (await this.status(id, { limit: 0 })).endedAt !== null);
    await vi.waitUntil(hasEnded, { timeout: 90_000, interval: 100 });
    return this.status(id);
  }

  run = async (upload, options) => this.finish(await this.submit(upload, options));
  upsert = (upload, options) => this.run(upload, { mode: 'upsert', ...options });
  delete = (upload, options) => this.run(upload, { mode: 'delete', ...options });

  /** Of an import's status, or its ID. Returns the undo's ID. */
  async submitUndo(first, wish = {}) {
    const id = first.correlationId ?? first;
    const accepted = await acceptUndo(this.services, id, { dryRun: false, again: false, ...wish }, this.log);
    return accepted.manifest.correlationId;
  }

  undo = async (first, wish) => this.finish(await this.submitUndo(first, wish));
}

export function useWorld(engine, settings = {}) {
  const world = new World();
  beforeAll(() => world.open(engine));
  beforeEach(() => world.reset(settings));
  afterEach(() => vi.restoreAllMocks());
  afterAll(() => world.close());
  return world;
}

export function outcomesOf({ results }) {
  return results.map(({ outcome, errors }) => (errors ? `${outcome}:${errors[0].code}` : outcome));
}

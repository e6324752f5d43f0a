import { once } from '../../once.js';
import type { SqlServerSettings } from '../../settings.js';
import { CatalogError, WrongSetting, isFailure } from '../catalog-error.js';
import type { Catalog } from '../catalog.js';
import { connectionConfig } from './connection-config.js';
import { Connection } from './connection.js';
import type { Run } from './connection.js';
import { describe } from './describe.js';
import { findDrift } from './find-drift.js';
import { readIdentities, setNextIdentity } from './identities.js';
import { forgetImport, importsEndedBefore, listImports, recordImport } from './import-history.js';
import { lookUp } from './look-up.js';
import { migrate } from './migrate.js';
import { readPhoto, readProducts } from './read-products.js';
import { addReceipts, listReceipts, readReceipt } from './receipts.js';
import { findTimeZone, toUtc } from './server-time.js';
import { writeChunk } from './write-chunk.js';
import { readWriteOrder } from './write-order.js';

export function sqlServerCatalog(settings: SqlServerSettings): Catalog {
  const config = connectionConfig(settings);
  const connection = new Connection(config);

  const migrated = once(async () => {
    try {
      await migrate(connection.run, config.database);
    } catch (cause) {
      if (isFailure(cause, 'unavailable', 'misconfigured')) throw cause;
      if (isFailure(cause, 'transient')) throw new CatalogError('unavailable', cause.message, { cause });
      throw new WrongSetting('The tables cannot be created. Run "catalog-ingest migrate" as an owner.', {
        cause,
      });
    }
  });
  const run: Run = async (statement) => {
    await migrated();
    return connection.run(statement);
  };
  const timeZone = once(async () => settings.timeZone ?? findTimeZone(connection.run));

  return {
    engine: 'sqlserver',
    ping: async () => void (await run({ text: 'SELECT TOP (1) Chunk FROM ingest.Receipt;' })),
    lookUp: (inquiry) => lookUp(run, inquiry),
    write: async (changes, receipt) => void (await run(writeChunk(changes, receipt))),
    addReceipts: (receipts) => addReceipts(run, receipts),
    listReceipts: (uploadId) => listReceipts(run, uploadId),
    readReceipt: (key) => readReceipt(run, key),
    recordImport: (record) => recordImport(run, record),
    listImports: (before, limit) => listImports(run, before, limit),
    importsEndedBefore: (time, limit) => importsEndedBefore(run, time, limit),
    forgetImport: (uploadId) => forgetImport(run, uploadId),
    readProducts: (query) => readProducts(run, query),
    toUtc: async (times) => toUtc(connection.run, await timeZone(), times),
    readWriteOrder: (productIds) => readWriteOrder(run, productIds),
    readPhoto: (photoId, size) => readPhoto(run, photoId, size),
    findDrift: (kind, after, limit) => findDrift(run, kind, after, limit),
    readIdentities: () => readIdentities(connection.run),
    setNextIdentity: (identity, next) => setNextIdentity(connection.run, identity, next),
    migrate: () => migrate(connection.run, config.database),
    describe: () => describe(connection.run, config.database),
    close: () => connection.close(),
  };
}

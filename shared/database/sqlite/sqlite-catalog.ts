import type { Catalog } from '../catalog.js';
import { Database, toCatalogError } from './database.js';
import { describe } from './describe.js';
import { findDrift } from './find-drift.js';
import { readIdentities, setNextIdentity } from './identities.js';
import { forgetImport, importsEndedBefore, listImports, recordImport } from './import-history.js';
import { lookUp } from './look-up.js';
import { migrate } from './migrate.js';
import { readPhoto, readProducts, readWriteOrder } from './read-products.js';
import { addReceipts, listReceipts, readReceipt } from './receipts.js';
import { writeChunk } from './write-chunk.js';

type Operation<Arguments extends unknown[], Result> = (db: Database, ...args: Arguments) => Result;

export function sqliteCatalog(path: string): Catalog {
  let database: Database | undefined;
  let isMigrated = false;

  function open(migrating: boolean): Database {
    try {
      database ??= new Database(path);
      if (migrating && !isMigrated) {
        migrate(database);
        isMigrated = true;
      }
      return database;
    } catch (error) {
      throw toCatalogError(error, 'unavailable');
    }
  }

  function bind<Arguments extends unknown[], Result>(
    operation: Operation<Arguments, Result>,
    { migrating = true } = {},
  ): (...args: Arguments) => Promise<Result> {
    return async (...args) => {
      try {
        return operation(open(migrating), ...args);
      } catch (error) {
        throw toCatalogError(error, 'unexpected');
      }
    };
  }

  return {
    engine: 'sqlite',
    ping: bind((db) => void db.all('SELECT Chunk FROM ingest_Receipt LIMIT 1')),
    lookUp: bind(lookUp),
    write: bind(writeChunk),
    addReceipts: bind(addReceipts),
    listReceipts: bind(listReceipts),
    readReceipt: bind(readReceipt),
    recordImport: bind(recordImport),
    listImports: bind(listImports),
    importsEndedBefore: bind(importsEndedBefore),
    forgetImport: bind(forgetImport),
    readProducts: bind(readProducts),
    toUtc: async (times) => times,
    readWriteOrder: bind(readWriteOrder),
    readPhoto: bind(readPhoto),
    findDrift: bind(findDrift),
    readIdentities: bind(readIdentities, { migrating: false }),
    setNextIdentity: bind(setNextIdentity, { migrating: false }),
    migrate: bind(migrate, { migrating: false }),
    describe: bind(describe, { migrating: false }),
    close: async () => {
      database?.close();
      database = undefined;
    },
  };
}

import { giveWay } from '../../in-turns.js';
import type { Catalog } from '../catalog.js';
import type { Tenancy } from '../migration.js';
import type { Find, Found } from '../reading.js';
import { countRows } from './count-rows.js';
import { Database, toCatalogError } from './database.js';
import { describe } from './describe.js';
import { find, readBytes } from './find.js';
import { readIdentities, setNextIdentity } from './identities.js';
import { importsEndedBefore, listImports } from './import-history.js';
import { migrate } from './migrate.js';
import { readKeys } from './read-keys.js';
import { readTables } from './read-tables.js';
import { listReceipts, listTallies, readJournal, readReceipt } from './receipts.js';
import { runJob } from './writer/jobs.js';
import type { Job } from './writer/jobs.js';
import { Writer } from './writer/writer.js';

type Operation<Arguments extends unknown[], Result> = (db: Database, ...args: Arguments) => Result;

/** Reads are made here, where the write-ahead log lets them go on during a write. */
export function sqliteCatalog(path: string, tenancy: Tenancy): Catalog {
  let database: Database | undefined;
  let isMigrated = false;

  function open(migrating: boolean): Database {
    try {
      database ??= new Database(path);
      if (migrating && !isMigrated) {
        migrate(database, tenancy);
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

  async function findInTurns(finds: Find[]): Promise<Found[]> {
    const answers: Found[] = [];
    for (const each of finds) {
      await giveWay(each.wanted.length);
      answers.push(await bind(find)(each));
    }
    return answers;
  }

  const writer = new Writer(path);

  async function write(job: Job): Promise<void> {
    // No second connection can reach such a database.
    if (path === ':memory:') return bind(runJob)(job);
    open(true);
    return writer.run(job);
  }

  return {
    ping: bind((db) => void db.all('SELECT Chunk FROM ingest_Receipt LIMIT 1')),
    find: findInTurns,
    readKeys: bind(readKeys),
    countRows: bind(countRows),
    readBytes: bind(readBytes),
    toUtc: async (times) => times,
    write: (changes, receipt) => write({ kind: 'changes', changes, receipt }),
    addReceipts: (receipts) => write({ kind: 'receipts', receipts }),
    listReceipts: bind(listReceipts),
    readReceipt: bind(readReceipt),
    readJournal: bind(readJournal),
    listTallies: bind(listTallies),
    recordImport: (record) => write({ kind: 'record', record }),
    listImports: bind(listImports),
    importsEndedBefore: bind(importsEndedBefore),
    forgetImport: (uploadId) => write({ kind: 'forget', uploadId }),
    readTables: bind((db) => ({ engine: 'sqlite', tables: readTables(db) }), { migrating: false }),
    readIdentities: bind(readIdentities, { migrating: false }),
    setNextIdentity: bind(setNextIdentity, { migrating: false }),
    migrate: bind((db) => migrate(db, tenancy), { migrating: false }),
    describe: bind((db) => describe(db, tenancy), { migrating: false }),
    lacking: async () => [],
    close: async () => {
      await writer.close();
      database?.close();
      database = undefined;
    },
  };
}

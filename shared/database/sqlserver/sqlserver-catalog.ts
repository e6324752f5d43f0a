import { once } from '../../once.js';
import type { SqlServerSettings } from '../../settings.js';
import { CatalogError, WrongSetting, isFailure } from '../catalog-error.js';
import type { Catalog } from '../catalog.js';
import type { Tenancy } from '../migration.js';
import { connectionConfig } from './connection-config.js';
import { Connection } from './connection.js';
import type { Run } from './connection.js';
import { countRows } from './count-rows.js';
import { describe, readTablesAndSequences } from './describe.js';
import { readBytes } from './find.js';
import { readIdentities, setNextIdentity } from './identities.js';
import { forgetImport, importsEndedBefore, listImports, recordImports } from './import-history.js';
import { joiningFind } from './joining/finds.js';
import { joining } from './joining/joiner.js';
import { joiningWrite } from './joining/writes.js';
import { migrate } from './migrate.js';
import { readKeys } from './read-keys.js';
import { addReceipts, listReceipts, listTallies, readJournal, readReceipts } from './receipts.js';
import { lacking } from './rights.js';
import { findTimeZone, toUtc } from './server-time.js';

export function sqlServerCatalog(settings: SqlServerSettings, tenancy: Tenancy): Catalog {
  const config = connectionConfig(settings);
  const connection = new Connection(config);

  const migrated = once(async () => {
    try {
      await migrate(connection.run, config.database, tenancy);
    } catch (cause) {
      if (isFailure(cause, 'unavailable', 'misconfigured')) throw cause;
      if (isFailure(cause, 'transient')) throw new CatalogError('unavailable', cause.message, { cause });
      const command = `catalog-ingest migrate${tenancy === 'mapped' ? ' --mapping FILE' : ''}`;
      throw new WrongSetting(`The tables cannot be created. Run "${command}" as an owner.`, {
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
    ping: async () => void (await run({ text: 'SELECT TOP (1) Chunk FROM ingest.Receipt;' })),
    find: joiningFind(run),
    readKeys: (page) => readKeys(run, page),
    countRows: (selection) => countRows(run, selection),
    readBytes: (search, column) => readBytes(run, search, column),
    toUtc: async (times) => toUtc(connection.run, await timeZone(), times),
    write: joiningWrite(run),
    addReceipts: (receipts) => addReceipts(run, receipts),
    listReceipts: joining((uploadIds) => listReceipts(run, uploadIds)),
    readReceipt: joining((keys) => readReceipts(run, keys)),
    readJournal: (key) => readJournal(run, key),
    listTallies: (uploadId) => listTallies(run, uploadId),
    recordImport: joining((records) => recordImports(run, records)),
    listImports: (before, limit) => listImports(run, before, limit),
    importsEndedBefore: (time, limit) => importsEndedBefore(run, time, limit),
    forgetImport: (uploadId) => forgetImport(run, uploadId),
    readTables: () => readTablesAndSequences(connection.run),
    readIdentities: (columns) => readIdentities(connection.run, columns),
    setNextIdentity: (identity, next) => setNextIdentity(connection.run, identity, next),
    migrate: () => migrate(connection.run, config.database, tenancy),
    describe: () => describe(connection.run, config.database, tenancy),
    lacking: (rights) => lacking(connection.run, rights),
    close: () => connection.close(),
  };
}

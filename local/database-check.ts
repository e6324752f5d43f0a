import { setTimeout as sleep } from 'node:timers/promises';
import { UnnamedDatabase } from '../shared/database/catalog-error.js';
import { openCatalog } from '../shared/database/open-catalog.js';
import { builtInTables } from '../shared/mapping/built-in/tables.js';
import { SettingsError, checkConnectionString } from '../shared/settings.js';
import type { DatabaseSettings } from '../shared/settings.js';
import { requireSqliteFile } from './data-folder.js';
import type { LocalFlags } from './data-folder.js';

const patienceMs = 15_000;

/** Stops the start if the tables would go into a system database. One that is down does not: uploads can wait. */
export async function refuseUnnamedDatabase(settings: DatabaseSettings): Promise<void> {
  if (settings.engine === 'sqlite' || checkConnectionString(settings.connectionString, process.env).database)
    return;
  const catalog = await openCatalog(settings);
  const answer = catalog.ping().finally(() => catalog.close());
  try {
    await Promise.race([answer, sleep(patienceMs, undefined, { ref: false })]);
  } catch (error) {
    if (error instanceof UnnamedDatabase) throw error;
  }
}

/** A mapping needs tables that exist, and a user's own file must not get the built-in ones by a forgotten flag. */
export async function checkSqliteFile(settings: DatabaseSettings, { sqlite }: LocalFlags): Promise<void> {
  if (settings.engine !== 'sqlite') return;
  if (settings.tenancy === 'mapped')
    return requireSqliteFile(
      settings.path,
      'A mapping is for tables that exist: name their file with --sqlite, or set SQL_CONNECTION_STRING.',
    );
  if (sqlite === undefined) return;
  const catalog = await openCatalog(settings);
  const { tables } = await catalog.readTables().finally(() => catalog.close());
  if (tables.length === 0 || builtInTables.every((own) => tables.some(({ name }) => name === own.name)))
    return;
  throw new SettingsError(
    `${sqlite} has tables of its own. Name their mapping with --mapping; "catalog-ingest init" writes one.`,
  );
}

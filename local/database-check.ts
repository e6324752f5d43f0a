import { setTimeout as sleep } from 'node:timers/promises';
import { UnnamedDatabase } from '../shared/database/catalog-error.js';
import { openCatalog } from '../shared/database/open-catalog.js';
import { checkConnectionString } from '../shared/settings.js';
import type { DatabaseSettings } from '../shared/settings.js';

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

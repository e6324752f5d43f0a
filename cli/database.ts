import { existsSync } from 'node:fs';
import { withLocalDatabase } from '../local/data-folder.js';
import type { Catalog } from '../shared/database/catalog.js';
import { openCatalog } from '../shared/database/open-catalog.js';
import {
  SettingsError,
  describeFinding,
  readDatabaseSettings,
  settingsWarnings,
} from '../shared/settings.js';

export interface DatabaseFlags {
  data: string;
  json?: boolean;
}

/** Opens the database that `serve` would use with the same settings and `--data`. */
export async function withCatalog<Result>(
  { data }: DatabaseFlags,
  use: (catalog: Catalog) => Promise<Result>,
  { mayCreate = false, printsWarnings = true } = {},
): Promise<Result> {
  const environment = withLocalDatabase(data);
  const settings = readDatabaseSettings(environment);
  if (printsWarnings) {
    for (const warning of settingsWarnings(environment)) console.warn(describeFinding(warning));
  }
  if (settings.engine === 'sqlite' && !mayCreate && !existsSync(settings.path)) {
    throw new SettingsError(
      `There is no database at ${settings.path}. Set SQL_CONNECTION_STRING or --data, or run: catalog-ingest migrate`,
    );
  }
  const catalog = await openCatalog(settings);
  return use(catalog).finally(() => catalog.close());
}

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SettingsError } from '../shared/settings.js';

export const defaultDataFolder = '.data';

export interface LocalFlags {
  data: string;
  sqlite?: string;
  mapping?: string;
}

/** The environment with the flags over it. The database is SQLite in the data folder, unless another is named. */
export function withLocalDatabase({ data, sqlite, mapping }: LocalFlags): NodeJS.ProcessEnv {
  return {
    ...process.env,
    SQLITE_PATH: sqlite ?? (process.env.SQLITE_PATH || resolve(data, 'catalog.db')),
    ...(sqlite && { SQL_CONNECTION_STRING: '' }),
    ...(mapping && { CATALOG_MAPPING: mapping }),
  };
}

/** Opening a SQLite file that is not there would make an empty one. */
export function requireSqliteFile(path: string, remedy: string): void {
  if (!existsSync(path)) throw new SettingsError(`There is no database at ${path}. ${remedy}`);
}

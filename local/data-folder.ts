import { resolve } from 'node:path';

export const defaultDataFolder = '.data';

/** The environment, with SQLite in the data folder as the database unless the settings name another. */
export function withLocalDatabase(folder: string): NodeJS.ProcessEnv {
  return { ...process.env, SQLITE_PATH: process.env.SQLITE_PATH || resolve(folder, 'catalog.db') };
}

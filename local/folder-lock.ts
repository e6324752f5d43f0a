import { join } from 'node:path';
import Libsql from 'libsql';

/**
 * Takes a lock that the operating system drops when its process dies, so there is never a stale one to clear.
 * An open SQLite transaction is the portable way to hold one. Returns undefined if it is still taken after `waitMs`.
 */
export function lockFolder(folder: string, name: string, waitMs: number): { release(): void } | undefined {
  const database = new Libsql(join(folder, `${name}.lock`));
  try {
    database.exec(`PRAGMA busy_timeout = ${waitMs}; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE`);
    return { release: () => void database.close() };
  } catch (error) {
    database.close();
    if ((error as { code?: string }).code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
}

import { statSync } from 'node:fs';
import BackgroundConnection from 'libsql/promise';
import type { Database } from '../database.js';

/** Every chunk touches pages all over the unique indexes. With a longer log, each is copied back less often. */
const longLogBytes = 80 * 1024 * 1024;

/** Left to itself, SQLite copies its log back to the database within a commit, and every write behind it waits. */
export class WriteAheadLog {
  #path: string;

  constructor(
    private readonly db: Database,
    private readonly longBytes = longLogBytes,
  ) {
    // A log that starts afresh is cut to this size, so a larger file means a long log.
    db.exec(`PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = ${longBytes}`);
    // With any links resolved, as in the log's own name.
    this.#path =
      db.records<{ file: string }>(['file'], 'SELECT file FROM pragma_database_list')[0]?.file ?? '';
  }

  get isLong(): boolean {
    try {
      return statSync(`${this.#path}-wal`).size > this.longBytes;
    } catch {
      return false;
    }
  }

  /** The connection stays free meanwhile. A failure loses nothing, and the next write leads to another try. */
  async copyBack(): Promise<void> {
    const checkpoint = 'PRAGMA wal_checkpoint(PASSIVE)';
    let background: BackgroundConnection | undefined;
    try {
      background = new BackgroundConnection(this.#path, {});
      await background.exec(`PRAGMA synchronous = FULL; ${checkpoint}`);
      // A read that was under way has often stopped the first pass short.
      await background.exec(checkpoint);
      // The log starts afresh only when what was written meanwhile has been copied too.
      this.db.exec(checkpoint);
    } catch {
      return;
    } finally {
      background?.close();
    }
  }
}

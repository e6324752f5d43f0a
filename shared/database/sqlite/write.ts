import { CatalogError } from '../catalog-error.js';
import type { Change, Check } from '../changes.js';
import type { NewReceipt } from '../history.js';
import type { Keys } from './cells.js';
import { deleteRows, keepValues, updateRows } from './change-rows.js';
import type { Database } from './database.js';
import { insertRows } from './insert.js';
import { searchQuery } from './search.js';

export function write(db: Database, changes: Change[], receipt?: NewReceipt): void {
  function writeAll(): void {
    const keys: Keys = new Map();
    for (const change of changes) apply(db, change, keys);
    if (!receipt) return;
    // The receipt's primary key is what turns a second delivery into an error and a rollback.
    const { uploadId, chunk, attempt, summary, results, journal } = receipt;
    db.run(
      'INSERT INTO ingest_Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities) VALUES (?, ?, ?, ?, ?, ?)',
      ...[uploadId, chunk, attempt, summary, results, JSON.stringify(Object.fromEntries(keys))],
    );
    if (journal)
      db.run(
        'INSERT INTO ingest_Journal (UploadId, Chunk, Attempt, Tally, Entries) VALUES (?, ?, ?, ?, ?)',
        ...[uploadId, chunk, attempt, journal.tally, journal.entries],
      );
  }
  db.transaction(writeAll, receipt ? 'COMMIT' : 'ROLLBACK');
}

function apply(db: Database, change: Change, keys: Keys): void {
  switch (change.kind) {
    case 'insert':
      return insertRows(db, change, keys);
    case 'update':
      return updateRows(db, change, keys);
    case 'delete':
      return deleteRows(db, change, keys);
    case 'keep':
      return keepValues(db, change, keys);
    case 'absent':
    case 'unused':
    case 'remaining':
    case 'present':
      return check(db, change);
    case 'lock':
      // The transaction has locked the whole file.
      return;
  }
}

function check(db: Database, search: Check): void {
  const { text, parameters } = searchQuery(search, []);
  const [{ count } = { count: 0 }] = db.all<{ count: number }>(
    `SELECT count(DISTINCT n) AS count FROM (${text})`,
    ...parameters,
  );
  const { kind, wanted, table } = search;
  if ((kind === 'absent' || kind === 'unused') && count > 0)
    throw new CatalogError('transient', 'A row was added after we looked for it.');
  if (kind === 'remaining' && count < wanted.length)
    throw new CatalogError('transient', 'A row was removed after it was read.');
  if (kind === 'present' && count < wanted.length)
    throw new CatalogError('refused', `A new row of ${table.name} was not found by its name.`);
}

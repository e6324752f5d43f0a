import type { NewReceipt, ReceiptKey, ReceiptSummary, StoredReceipt } from '../history.js';
import type { Database } from './database.js';

export function addReceipts(db: Database, receipts: NewReceipt[]): void {
  db.runOver(
    `INSERT INTO ingest_Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities)
     SELECT value->>'uploadId', value->>'chunk', value->>'attempt', value->>'summary', value->>'results', '{}'
     FROM json_each(?) WHERE true ON CONFLICT DO NOTHING`,
    receipts,
  );
}

export function listReceipts(db: Database, uploadId: string): ReceiptSummary[] {
  return db.all(
    `SELECT UploadId AS uploadId, Chunk AS chunk, Attempt AS attempt, Summary AS summary
     FROM ingest_Receipt WHERE UploadId = ?`,
    uploadId,
  );
}

export function readReceipt(
  db: Database,
  { uploadId, chunk, attempt }: ReceiptKey,
): StoredReceipt | undefined {
  return db.all<StoredReceipt>(
    `SELECT Results AS results, Identities AS identities
     FROM ingest_Receipt WHERE UploadId = ? AND Chunk = ? AND Attempt = ?`,
    ...[uploadId, chunk, attempt],
  )[0];
}

export function readJournal(db: Database, { uploadId, chunk, attempt }: ReceiptKey): string | undefined {
  return db.all<{ entries: string }>(
    'SELECT Entries AS entries FROM ingest_Journal WHERE UploadId = ? AND Chunk = ? AND Attempt = ?',
    ...[uploadId, chunk, attempt],
  )[0]?.entries;
}

export function listTallies(db: Database, uploadId: string): string[] {
  return db
    .all<{ tally: string }>('SELECT Tally AS tally FROM ingest_Journal WHERE UploadId = ?', uploadId)
    .map(({ tally }) => tally);
}

import { tablesOfUploads } from '../history.js';
import type { ImportRecord } from '../history.js';
import type { Database } from './database.js';

const columns =
  'UploadId AS uploadId, CorrelationId AS correlationId, EndedAt AS endedAt, Summary AS summary';

export function recordImport(
  db: Database,
  { uploadId, correlationId, endedAt, summary }: ImportRecord,
): void {
  db.run(
    `INSERT INTO ingest_Import (UploadId, CorrelationId, EndedAt, Summary) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET EndedAt = excluded.EndedAt, Summary = excluded.Summary WHERE EndedAt < excluded.EndedAt`,
    ...[uploadId, correlationId, endedAt, summary],
  );
}

export function listImports(db: Database, before: string, limit: number): ImportRecord[] {
  return db.all(
    `SELECT ${columns} FROM ingest_Import WHERE UploadId < ? ORDER BY UploadId DESC LIMIT ?`,
    before,
    limit,
  );
}

export function importsEndedBefore(db: Database, time: string, limit: number): ImportRecord[] {
  return db.all(
    `SELECT ${columns} FROM ingest_Import WHERE EndedAt < ? ORDER BY EndedAt LIMIT ?`,
    time,
    limit,
  );
}

export function forgetImport(db: Database, uploadId: string): void {
  db.transaction(() => {
    for (const table of tablesOfUploads) db.run(`DELETE FROM ingest_${table} WHERE UploadId = ?`, uploadId);
  });
}

import { tablesOfUploads } from '../history.js';
import type { ImportRecord } from '../history.js';
import type { Run } from './connection.js';
import { uploadIdParameter } from './statements.js';

const columns =
  'UploadId AS "uploadId", CorrelationId AS "correlationId", EndedAt AS "endedAt", Summary AS "summary"';
const endedAtParameter = 'CAST(@endedAt AS varchar(24))';
const rowsPerStep = 1000;

/** A retried import ends again, and the later end counts. */
export async function recordImport(run: Run, record: ImportRecord): Promise<void> {
  await run({
    text: `INSERT INTO ingest.Import (UploadId, CorrelationId, EndedAt, Summary)
      SELECT ${uploadIdParameter}, CAST(@correlationId AS varchar(128)), ${endedAtParameter}, @summary
      WHERE NOT EXISTS (SELECT 1 FROM ingest.Import WHERE UploadId = ${uploadIdParameter});
      IF @@ROWCOUNT = 0
        UPDATE ingest.Import SET EndedAt = ${endedAtParameter}, Summary = @summary
        WHERE UploadId = ${uploadIdParameter} AND EndedAt < ${endedAtParameter};`,
    parameters: { ...record },
  });
}

export async function listImports(run: Run, before: string, limit: number): Promise<ImportRecord[]> {
  const [records] = await run<[ImportRecord[]]>({
    text: `SELECT TOP (@limit) ${columns} FROM ingest.Import
      WHERE UploadId < ${uploadIdParameter} ORDER BY UploadId DESC;`,
    parameters: { uploadId: before, limit },
  });
  return records;
}

export async function importsEndedBefore(run: Run, endedAt: string, limit: number): Promise<ImportRecord[]> {
  const [records] = await run<[ImportRecord[]]>({
    text: `SELECT TOP (@limit) ${columns} FROM ingest.Import WHERE EndedAt < ${endedAtParameter} ORDER BY EndedAt;`,
    parameters: { endedAt, limit },
  });
  return records;
}

export async function forgetImport(run: Run, uploadId: string): Promise<void> {
  // Kept images and marks can be many, so they go in steps that lock little. The record goes last, and until then
  // the next reconciliation takes up what is left.
  for (const table of tablesOfUploads) {
    for (let removed = rowsPerStep; removed === rowsPerStep;) {
      const [[step]] = await run<[{ count: number }[]]>({
        text: `DELETE FROM ingest.${table} WHERE ${table}ID IN (
            SELECT TOP (${rowsPerStep}) ${table}ID FROM ingest.${table} WHERE UploadId = ${uploadIdParameter});
          SELECT @@ROWCOUNT AS "count";`,
        parameters: { uploadId },
      });
      removed = step?.count ?? 0;
    }
  }
}

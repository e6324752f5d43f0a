import type { ImportRecord } from '../history.js';
import type { Run } from './connection.js';
import { inTransaction, uploadIdParameter } from './statements.js';

const columns =
  'UploadId AS "uploadId", CorrelationId AS "correlationId", EndedAt AS "endedAt", Summary AS "summary"';
const endedAtParameter = 'CAST(@endedAt AS varchar(24))';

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
  await run({
    text: inTransaction(`DELETE FROM ingest.Receipt WHERE UploadId = ${uploadIdParameter};
      DELETE FROM ingest.Import WHERE UploadId = ${uploadIdParameter};`),
    parameters: { uploadId },
  });
}

import { tablesOfUploads } from '../history.js';
import type { ImportRecord } from '../history.js';
import type { Run } from './connection.js';
import { parameterRows, sentUploadId } from './parameter-rows.js';
import { tsql, uploadIdParameter } from './statements.js';

const columns =
  'UploadId AS "uploadId", CorrelationId AS "correlationId", EndedAt AS "endedAt", Summary AS "summary"';
const endedAtParameter = 'CAST(@endedAt AS varchar(24))';
const rowsPerStep = 1000;

/** A retried import ends again, and the later end counts. */
export async function recordImports(run: Run, records: ImportRecord[]): Promise<undefined[]> {
  const rows = parameterRows(
    'record',
    records.map(({ uploadId, correlationId, endedAt, summary }) => ({
      uploadId,
      correlationId,
      endedAt,
      summary,
    })),
  );
  const endedAt = 'CAST(j.endedAt AS varchar(24)) COLLATE Latin1_General_BIN2';
  await run(tsql`INSERT INTO ingest.Import (UploadId, CorrelationId, EndedAt, Summary)
      SELECT ${sentUploadId}, CAST(j.correlationId AS varchar(128)), ${endedAt}, j.summary FROM ${rows}
      WHERE NOT EXISTS (SELECT 1 FROM ingest.Import AS i WHERE i.UploadId = ${sentUploadId});
    IF @@ROWCOUNT < ${records.length}
      UPDATE i SET EndedAt = ${endedAt}, Summary = j.summary FROM ${rows}
      JOIN ingest.Import AS i ON i.UploadId = ${sentUploadId} AND i.EndedAt < ${endedAt};`);
  return records.map(() => undefined);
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

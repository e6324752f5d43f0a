import type { NewReceipt, ReceiptKey, ReceiptSummary, StoredReceipt } from '../history.js';
import type { Run } from './connection.js';
import { jsonRows } from './json-rows.js';
import { parameterRows, sentUploadId } from './parameter-rows.js';
import { tsql, uploadIdParameter } from './statements.js';

export async function addReceipts(run: Run, receipts: NewReceipt[]): Promise<void> {
  const columns = {
    UploadId: 'varchar(32)',
    Chunk: 'int',
    Attempt: 'int',
    Summary: 'nvarchar(400)',
    Results: 'nvarchar(max)',
  };
  const rows = receipts.map(({ uploadId, chunk, attempt, summary, results }) => [
    uploadId,
    chunk,
    attempt,
    summary,
    results,
  ]);
  await run(tsql`
      INSERT INTO ingest.Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities)
      SELECT j.UploadId, j.Chunk, j.Attempt, j.Summary, j.Results, '{}'
      FROM ${jsonRows('receipts', columns, rows)} AS j
      WHERE NOT EXISTS (
        SELECT 1 FROM ingest.Receipt AS r
        WHERE r.UploadId = j.UploadId COLLATE Latin1_General_BIN2 AND r.Chunk = j.Chunk AND r.Attempt = j.Attempt
      );`);
}

/** One list for each upload. */
export async function listReceipts(run: Run, uploadIds: string[]): Promise<ReceiptSummary[][]> {
  const rows = [...new Set(uploadIds)].map((uploadId) => ({ uploadId }));
  const [receipts] = await run<[ReceiptSummary[]]>(tsql`
    SELECT r.UploadId AS "uploadId", r.Chunk AS "chunk", r.Attempt AS "attempt", r.Summary AS "summary"
    FROM ${parameterRows('upload', rows)} JOIN ingest.Receipt AS r ON r.UploadId = ${sentUploadId};`);
  return uploadIds.map((wanted) => receipts.filter(({ uploadId }) => uploadId === wanted));
}

export async function readReceipts(run: Run, keys: ReceiptKey[]): Promise<(StoredReceipt | undefined)[]> {
  const rows = keys.map(({ uploadId, chunk, attempt }, n) => ({ n, uploadId, chunk, attempt }));
  const [found] = await run<[(StoredReceipt & { n: number })[]]>(tsql`
    SELECT j.n, r.Results AS "results", r.Identities AS "identities" FROM ${parameterRows('key', rows)}
    JOIN ingest.Receipt AS r ON r.UploadId = ${sentUploadId} AND r.Chunk = j.chunk AND r.Attempt = j.attempt;`);
  const receipts = new Map(found.map(({ n, ...receipt }) => [n, receipt]));
  return keys.map((_key, n) => receipts.get(n));
}

export async function readJournal(
  run: Run,
  { uploadId, chunk, attempt }: ReceiptKey,
): Promise<string | undefined> {
  const [[journal]] = await run<[{ entries: string }[]]>({
    text: `SELECT Entries AS "entries" FROM ingest.Journal
      WHERE UploadId = ${uploadIdParameter} AND Chunk = @chunk AND Attempt = @attempt;`,
    parameters: { uploadId, chunk, attempt },
  });
  return journal?.entries;
}

export async function listTallies(run: Run, uploadId: string): Promise<string[]> {
  const [journals] = await run<[{ tally: string }[]]>({
    text: `SELECT Tally AS "tally" FROM ingest.Journal WHERE UploadId = ${uploadIdParameter};`,
    parameters: { uploadId },
  });
  return journals.map(({ tally }) => tally);
}

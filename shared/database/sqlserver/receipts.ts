import type { NewReceipt, ReceiptKey, ReceiptSummary, StoredReceipt } from '../history.js';
import type { Run } from './connection.js';
import { jsonRows } from './json-rows.js';
import { tsql, uploadIdParameter } from './statements.js';
import type { Statement } from './statements.js';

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

export async function listReceipts(run: Run, uploadId: string): Promise<ReceiptSummary[]> {
  const [receipts] = await run<[ReceiptSummary[]]>({
    text: `SELECT UploadId AS "uploadId", Chunk AS "chunk", Attempt AS "attempt", Summary AS "summary"
      FROM ingest.Receipt WHERE UploadId = ${uploadIdParameter};`,
    parameters: { uploadId },
  });
  return receipts;
}

export async function readReceipt(run: Run, key: ReceiptKey): Promise<StoredReceipt | undefined> {
  const [[receipt]] = await run<[StoredReceipt[]]>(tsql`
    SELECT r.Results AS "results", r.Identities AS "identities" FROM ingest.Receipt AS r WHERE ${hasKey(key)};`);
  return receipt;
}

export async function readJournal(run: Run, key: ReceiptKey): Promise<string | undefined> {
  const [[journal]] = await run<[{ entries: string }[]]>(tsql`
    SELECT r.Entries AS "entries" FROM ingest.Journal AS r WHERE ${hasKey(key)};`);
  return journal?.entries;
}

export async function listTallies(run: Run, uploadId: string): Promise<string[]> {
  const [journals] = await run<[{ tally: string }[]]>({
    text: `SELECT Tally AS "tally" FROM ingest.Journal WHERE UploadId = ${uploadIdParameter};`,
    parameters: { uploadId },
  });
  return journals.map(({ tally }) => tally);
}

/** The condition that finds one receipt or journal `r`. */
function hasKey({ uploadId, chunk, attempt }: ReceiptKey): Statement {
  return {
    text: `r.UploadId = ${uploadIdParameter} AND r.Chunk = @chunk AND r.Attempt = @attempt`,
    parameters: { uploadId, chunk, attempt },
  };
}

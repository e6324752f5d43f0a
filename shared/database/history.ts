/** What became of imports and their chunks. */
export interface History {
  /** Adds receipts that go with no changes. A chunk that already has one keeps it. */
  addReceipts(receipts: NewReceipt[]): Promise<void>;
  listReceipts(uploadId: string): Promise<ReceiptSummary[]>;
  readReceipt(key: ReceiptKey): Promise<StoredReceipt | undefined>;
  readJournal(key: ReceiptKey): Promise<string | undefined>;
  /** Of all the upload's journals. */
  listTallies(uploadId: string): Promise<string[]>;

  recordImport(record: ImportRecord): Promise<void>;
  /** Ended imports, newest first, from before the given upload. */
  listImports(before: string, limit: number): Promise<ImportRecord[]>;
  importsEndedBefore(time: string, limit: number): Promise<ImportRecord[]>;
  /** Removes an import's record, its receipts and all that it kept for an undo. */
  forgetImport(uploadId: string): Promise<void>;
}

export interface ReceiptKey {
  uploadId: string;
  chunk: number;
  /** Counts the user's retries, from 0. */
  attempt: number;
}

export interface ReceiptSummary extends ReceiptKey {
  summary: string;
}

export interface NewReceipt extends ReceiptSummary {
  results: string;
  journal?: { tally: string; entries: string };
}

export interface StoredReceipt {
  results: string;
  /** A JSON object of the keys that the transaction got, as text, by ticket. */
  identities: string;
}

export interface ImportRecord {
  uploadId: string;
  correlationId: string;
  endedAt: string;
  summary: string;
}

/** The service's tables whose rows belong to one upload. Its record comes last. */
export const tablesOfUploads = ['KeptValue', 'Mark', 'Journal', 'Receipt', 'Import'];

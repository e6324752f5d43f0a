import type { Migration } from '../../migration.js';

/** What an undo needs. Every row names its upload, and goes when that import expires. */
export const undoTables: Migration = {
  number: 4,
  name: 'earlier values',
  sql: `
CREATE TABLE ingest_Journal (
  UploadId TEXT NOT NULL,
  Chunk INTEGER NOT NULL,
  Attempt INTEGER NOT NULL,
  Tally TEXT NOT NULL,
  Entries TEXT NOT NULL,
  PRIMARY KEY (UploadId, Chunk, Attempt)
);

-- A BLOB column converts nothing, so a number or a text stays what it was.
CREATE TABLE ingest_KeptValue (
  UploadId TEXT NOT NULL,
  Chunk INTEGER NOT NULL,
  Number INTEGER NOT NULL,
  Content BLOB,
  PRIMARY KEY (UploadId, Chunk, Number)
);

CREATE TABLE ingest_Mark (
  Owner TEXT NOT NULL,
  Subject TEXT NOT NULL,
  MarkedAt INTEGER NOT NULL,
  BackAt INTEGER,
  RowKey TEXT,
  UploadId TEXT NOT NULL
);
CREATE INDEX ingest_Mark_Subject ON ingest_Mark (Subject, Owner, MarkedAt);
CREATE INDEX ingest_Mark_MarkedAt ON ingest_Mark (Owner, MarkedAt);
CREATE INDEX ingest_Mark_UploadId ON ingest_Mark (UploadId);
`,
};

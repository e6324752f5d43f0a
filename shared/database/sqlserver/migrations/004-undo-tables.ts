import type { Migration } from '../../migration.js';

/** What an undo needs. Every row names its upload, and goes when that import expires. */
export const undoTables: Migration = {
  number: 4,
  name: 'earlier values',
  sql: `
CREATE TABLE ingest.Journal (
  JournalID bigint IDENTITY(1, 1) NOT NULL,
  UploadId varchar(32) COLLATE Latin1_General_BIN2 NOT NULL,
  Chunk int NOT NULL,
  Attempt int NOT NULL,
  Tally nvarchar(max) NOT NULL,
  Entries nvarchar(max) NOT NULL,
  CONSTRAINT PK_Journal PRIMARY KEY NONCLUSTERED (UploadId, Chunk, Attempt),
  CONSTRAINT AK_Journal_JournalID UNIQUE CLUSTERED (JournalID)
);

CREATE TABLE ingest.KeptValue (
  KeptValueID bigint IDENTITY(1, 1) NOT NULL,
  UploadId varchar(32) COLLATE Latin1_General_BIN2 NOT NULL,
  Chunk int NOT NULL,
  Number int NOT NULL,
  Content varbinary(max) NULL,
  CONSTRAINT PK_KeptValue PRIMARY KEY NONCLUSTERED (UploadId, Chunk, Number),
  CONSTRAINT AK_KeptValue_KeptValueID UNIQUE CLUSTERED (KeptValueID)
);

CREATE TABLE ingest.Mark (
  MarkID bigint IDENTITY(1, 1) NOT NULL CONSTRAINT PK_Mark PRIMARY KEY,
  Owner varchar(16) COLLATE Latin1_General_BIN2 NOT NULL,
  Subject varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
  MarkedAt bigint NOT NULL,
  BackAt bigint NULL,
  RowKey nvarchar(450) COLLATE Latin1_General_BIN2 NULL,
  UploadId varchar(32) COLLATE Latin1_General_BIN2 NOT NULL
);
CREATE INDEX IX_Mark_Subject ON ingest.Mark (Subject);
CREATE INDEX IX_Mark_Owner_MarkedAt ON ingest.Mark (Owner, MarkedAt);
CREATE INDEX IX_Mark_UploadId ON ingest.Mark (UploadId);
`,
};

import type { Migration } from '../../migration.js';

/** None has a foreign key into Production, so that they never stand in the way of its owner's deletes. */
export const serviceTables: Migration = {
  number: 2,
  name: 'service tables',
  sql: `
CREATE TABLE ingest.Receipt (
  ReceiptID bigint IDENTITY(1, 1) NOT NULL,
  UploadId varchar(32) COLLATE Latin1_General_BIN2 NOT NULL,
  Chunk int NOT NULL,
  Attempt int NOT NULL,
  Summary nvarchar(400) NOT NULL,
  Results nvarchar(max) NOT NULL,
  Identities varchar(max) NOT NULL,
  CONSTRAINT PK_Receipt PRIMARY KEY NONCLUSTERED (UploadId, Chunk, Attempt),
  CONSTRAINT AK_Receipt_ReceiptID UNIQUE CLUSTERED (ReceiptID)
);

CREATE TABLE ingest.Import (
  ImportID bigint IDENTITY(1, 1) NOT NULL,
  UploadId varchar(32) COLLATE Latin1_General_BIN2 NOT NULL,
  CorrelationId varchar(128) COLLATE Latin1_General_BIN2 NOT NULL,
  EndedAt varchar(24) COLLATE Latin1_General_BIN2 NOT NULL,
  Summary nvarchar(max) NOT NULL,
  CONSTRAINT PK_Import PRIMARY KEY NONCLUSTERED (UploadId),
  CONSTRAINT AK_Import_ImportID UNIQUE CLUSTERED (ImportID)
);
CREATE INDEX IX_Import_EndedAt ON ingest.Import (EndedAt);

CREATE TABLE ingest.PhotoHash (
  Hash varchar(40) COLLATE Latin1_General_BIN2 NOT NULL CONSTRAINT PK_PhotoHash PRIMARY KEY NONCLUSTERED,
  ProductPhotoID int NOT NULL
);
CREATE CLUSTERED INDEX IX_PhotoHash_ProductPhotoID ON ingest.PhotoHash (ProductPhotoID);

CREATE TABLE ingest.WriteOrder (
  ProductID int NOT NULL CONSTRAINT PK_WriteOrder PRIMARY KEY,
  Revision int NOT NULL,
  Stamps nvarchar(max) NOT NULL
);
`,
};

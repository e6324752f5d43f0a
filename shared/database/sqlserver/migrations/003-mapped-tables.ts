import type { Migration } from '../../migration.js';

/** What `WriteOrder` and `PhotoHash` hold, for any table and any kind of key. */
export const mappedTables: Migration = {
  number: 3,
  name: 'notes on mapped tables',
  sql: `
CREATE TABLE ingest.RowOrder (
  RowOrderID bigint IDENTITY(1, 1) NOT NULL,
  Owner varchar(16) COLLATE Latin1_General_BIN2 NOT NULL,
  RowKey nvarchar(450) COLLATE Latin1_General_BIN2 NOT NULL,
  Revision int NOT NULL,
  Stamps nvarchar(max) NOT NULL,
  CONSTRAINT PK_RowOrder PRIMARY KEY NONCLUSTERED (Owner, RowKey),
  CONSTRAINT AK_RowOrder_RowOrderID UNIQUE CLUSTERED (RowOrderID)
);

CREATE TABLE ingest.SharedImage (
  SharedImageID bigint IDENTITY(1, 1) NOT NULL,
  Owner varchar(16) COLLATE Latin1_General_BIN2 NOT NULL,
  Hash varchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
  RowKey nvarchar(450) COLLATE Latin1_General_BIN2 NOT NULL,
  CONSTRAINT PK_SharedImage PRIMARY KEY NONCLUSTERED (Owner, Hash),
  CONSTRAINT AK_SharedImage_SharedImageID UNIQUE CLUSTERED (SharedImageID)
);
`,
};

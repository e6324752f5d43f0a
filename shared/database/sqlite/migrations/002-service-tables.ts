import type { Migration } from '../../migration.js';

/** SQLite has no schemas, so the service's own tables carry a prefix. */
export const serviceTables: Migration = {
  number: 2,
  name: 'service tables',
  sql: `
CREATE TABLE ingest_Receipt (
  UploadId TEXT NOT NULL,
  Chunk INTEGER NOT NULL,
  Attempt INTEGER NOT NULL,
  Summary TEXT NOT NULL,
  Results TEXT NOT NULL,
  Identities TEXT NOT NULL,
  PRIMARY KEY (UploadId, Chunk, Attempt)
);

CREATE TABLE ingest_Import (
  UploadId TEXT NOT NULL PRIMARY KEY,
  CorrelationId TEXT NOT NULL,
  EndedAt TEXT NOT NULL,
  Summary TEXT NOT NULL
);
CREATE INDEX ingest_Import_EndedAt ON ingest_Import (EndedAt);

CREATE TABLE ingest_PhotoHash (
  Hash TEXT NOT NULL PRIMARY KEY,
  ProductPhotoID INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE ingest_WriteOrder (
  ProductID INTEGER PRIMARY KEY,
  Revision INTEGER NOT NULL,
  Stamps TEXT NOT NULL
);
`,
};

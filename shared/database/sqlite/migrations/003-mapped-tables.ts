import type { Migration } from '../../migration.js';

/** What `WriteOrder` and `PhotoHash` hold, for any table and any kind of key. */
export const mappedTables: Migration = {
  number: 3,
  name: 'notes on mapped tables',
  sql: `
CREATE TABLE ingest_RowOrder (
  Owner TEXT NOT NULL,
  RowKey TEXT NOT NULL,
  Revision INTEGER NOT NULL,
  Stamps TEXT NOT NULL,
  PRIMARY KEY (Owner, RowKey)
) WITHOUT ROWID;

CREATE TABLE ingest_SharedImage (
  Owner TEXT NOT NULL,
  Hash TEXT NOT NULL,
  RowKey TEXT NOT NULL,
  PRIMARY KEY (Owner, Hash)
) WITHOUT ROWID;
`,
};

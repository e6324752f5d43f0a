import type { NewReceipt, WriteOrder } from '../catalog.js';
import type { ChangeSet, NewPhoto } from '../change-set.js';
import type { Database } from './database.js';
import { writeNamed } from './write-named.js';
import { insertProducts, updateProducts } from './write-products.js';
import type { IdOf } from './write-products.js';
import { writeStock } from './write-stock.js';

export function writeChunk(db: Database, changes: ChangeSet, receipt?: NewReceipt): void {
  db.transaction(
    () => {
      saveWriteOrder(db, changes.writeOrder);
      writeNamed(db, changes);
      updateProducts(db, changes);
      const identities = insertProducts(db, changes);
      for (const photo of changes.photos) identities[photo.hash] = insertPhoto(db, photo);

      const idOf: IdOf = (key) => (typeof key === 'number' ? key : identities[key]);
      writeLinks(db, changes, idOf);
      writeStock(db, changes, idOf);
      if (!receipt) return;
      // The receipt's primary key is what turns a second delivery into an error and a rollback.
      const { uploadId, chunk, attempt, summary, results } = receipt;
      db.run(
        'INSERT INTO ingest_Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities) VALUES (?, ?, ?, ?, ?, ?)',
        ...[uploadId, chunk, attempt, summary, results, JSON.stringify(identities)],
      );
    },
    receipt ? 'COMMIT' : 'ROLLBACK',
  );
}

function saveWriteOrder(db: Database, records: WriteOrder[]): void {
  db.runGuarded(
    `INSERT INTO ingest_WriteOrder (ProductID, Revision, Stamps)
     SELECT j.value->>0, (j.value->>1) + 1, j.value->>2 FROM json_each(?) AS j WHERE true
     ON CONFLICT (ProductID) DO UPDATE SET Revision = excluded.Revision, Stamps = excluded.Stamps
     WHERE Revision = excluded.Revision - 1`,
    records.map(({ productId, revision, stamps }) => [productId, revision, stamps]),
  );
}

/** One at a time: there is no round trip to save, and a packed parameter would only copy the bytes again. */
function insertPhoto(
  db: Database,
  { hash, fileName, bytes, thumbnailName, thumbnail, goneId }: NewPhoto,
): number {
  if (goneId !== undefined)
    db.run('DELETE FROM ingest_PhotoHash WHERE Hash = ? AND ProductPhotoID = ?', hash, goneId);
  const { lastInsertRowid } = db.run(
    'INSERT INTO ProductPhoto (ThumbnailPhotoFileName, LargePhotoFileName, ThumbNailPhoto, LargePhoto) VALUES (?, ?, ?, ?)',
    ...[thumbnailName, fileName, thumbnail, bytes],
  );
  // Unlike @@IDENTITY, SQLite restores the last rowid when a trigger ends.
  const photoId = Number(lastInsertRowid);
  db.run('INSERT INTO ingest_PhotoHash (Hash, ProductPhotoID) VALUES (?, ?)', hash, photoId);
  return photoId;
}

function writeLinks(db: Database, { unlinked, links }: ChangeSet, idOf: IdOf): void {
  db.runOver('DELETE FROM ProductProductPhoto WHERE ProductID IN (SELECT value FROM json_each(?))', unlinked);
  db.runOver(
    `INSERT INTO ProductProductPhoto (ProductID, ProductPhotoID, "Primary", ModifiedDate)
     SELECT value->>0, value->>1, value->>2 = 0, strftime('%Y-%m-%dT%H:%M:%fZ', 'now', ((value->>2) / 100.0) || ' seconds')
     FROM json_each(?)`,
    links.map(({ product, photo, position }) => [idOf(product), idOf(photo), position]),
  );
}

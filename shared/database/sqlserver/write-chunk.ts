import type { NewReceipt } from '../catalog.js';
import type { ChangeSet } from '../change-set.js';
import { insertProducts } from './insert-products.js';
import { combine, inTransaction, uploadIdParameter } from './statements.js';
import type { Statement } from './statements.js';
import { updateProducts } from './update-products.js';
import { writeNamed } from './write-named.js';
import { saveWriteOrder } from './write-order.js';
import { insertPhotos, linkPhotos, newPhotoHash, unlinkPhotos } from './write-photos.js';
import { writeStock } from './write-stock.js';

/** One batch, one transaction. It holds only the statements that this chunk needs. */
export function writeChunk(changes: ChangeSet, receipt?: NewReceipt): Statement {
  const { photos, inserts, updates, unlinked, links, stockInserts } = changes;
  const needsProducts = inserts.length + links.length + stockInserts.length > 0;
  const needsPhotos = photos.length + links.length > 0;

  // What can lose a race comes before the products, so that a retry uses up none of their identities.
  const body = combine([
    saveWriteOrder(changes.writeOrder),
    writeNamed(changes),
    photos.length > 0 && insertPhotos(changes),
    updates.length > 0 && updateProducts(changes),
    inserts.length > 0 && insertProducts(changes),
    unlinked.length > 0 && unlinkPhotos(changes),
    links.length > 0 && linkPhotos(changes),
    writeStock(changes),
    receipt && insertReceipt(receipt, changes),
  ]);
  return combine([
    needsProducts && {
      text: 'DECLARE @NewProduct TABLE (rowguid uniqueidentifier PRIMARY KEY, ProductID int NOT NULL);',
    },
    needsPhotos && {
      text: `DECLARE @NewPhoto TABLE (
        ThumbnailName nvarchar(50) COLLATE Latin1_General_BIN2 PRIMARY KEY, ProductPhotoID int NOT NULL
      );`,
    },
    { ...body, text: inTransaction(body.text, receipt ? 'COMMIT' : 'ROLLBACK') },
  ]);
}

/** The members of a JSON object, one for each row of a table variable. */
function members(table: string, key: string, id: string): string {
  const member = `'"' + CAST(${key} AS varchar(max)) + '":' + CAST(n.${id} AS varchar(11))`;
  return `(SELECT STRING_AGG(${member}, ',') FROM ${table} AS n) COLLATE DATABASE_DEFAULT`;
}

/** The receipt's primary key is what turns a second delivery into an error and a rollback. */
function insertReceipt(receipt: NewReceipt, { inserts, photos }: ChangeSet): Statement {
  const identities = [
    ...(inserts.length > 0 ? [members('@NewProduct', 'n.rowguid', 'ProductID')] : []),
    ...(photos.length > 0 ? [members('@NewPhoto', newPhotoHash, 'ProductPhotoID')] : []),
  ];
  return {
    text: `INSERT INTO ingest.Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities)
      SELECT ${uploadIdParameter}, @chunk, @attempt, CAST(@summary AS nvarchar(400)), @results,
        '{' + ${identities.join(" + ',' + ") || "''"} + '}';`,
    parameters: { ...receipt },
  };
}

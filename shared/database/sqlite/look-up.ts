import { columnFields, uniqueFields } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import { photoHashLength } from '../../mapping/row.js';
import type { Facts, Inquiry } from '../catalog.js';
import { keyOf } from './database.js';
import type { Database } from './database.js';

export function lookUp(
  db: Database,
  { receipt, keys, subcategories, photoHashes, needsUnits }: Inquiry,
): Facts {
  const folded = (texts: string[]): string => JSON.stringify(texts.map(fold));
  const receipts = db.all(
    'SELECT 1 FROM ingest_Receipt WHERE UploadId = ? AND Chunk = ? AND Attempt = ?',
    receipt.uploadId,
    receipt.chunk,
    receipt.attempt,
  );
  const holders = uniqueFields.flatMap((field) =>
    db.all<Facts['holders'][number]>(
      `SELECT '${field}' AS field, j.key AS position, p.ProductID AS productId
       FROM json_each(?) AS j CROSS JOIN Product AS p ON ${keyOf('p', columnFields[field].column)} = +j.value`,
      folded(keys[field]),
    ),
  );
  const parents = db.all<Facts['subcategories'][number]>(
    `SELECT j.key AS position, c.Name AS category
     FROM json_each(?) AS j
     CROSS JOIN ProductSubcategory AS s ON ${keyOf('s', 'Name')} = +j.value
     JOIN ProductCategory AS c USING (ProductCategoryID)`,
    folded(subcategories),
  );
  const photos = db.all<{ hash: string; photoId: number; isGone: number }>(
    `SELECT h.Hash AS hash, h.ProductPhotoID AS photoId,
       substr(f.ThumbnailPhotoFileName, 1, ${photoHashLength}) IS NOT h.Hash AS isGone
     FROM json_each(?) AS j
     CROSS JOIN ingest_PhotoHash AS h ON h.Hash = j.value
     LEFT JOIN ProductPhoto AS f USING (ProductPhotoID)`,
    JSON.stringify(photoHashes),
  );
  const units = needsUnits ? db.all<{ code: string }>('SELECT UnitMeasureCode AS code FROM UnitMeasure') : [];

  return {
    hasReceipt: receipts.length > 0,
    holders,
    // Here equality is our own folding, which the upload has already been through.
    twins: [],
    subcategories: parents,
    photos: photos.map((photo) => ({ ...photo, isGone: photo.isGone === 1 })),
    units: units.map(({ code }) => code),
  };
}

import { fold } from '../../values/fold.js';
import { assembleProducts } from '../assemble-products.js';
import type { LinkRecord, ProductRecord, StockRecord } from '../assemble-products.js';
import type { PhotoSize, ProductQuery, StoredPhoto, StoredProduct, WriteOrder } from '../catalog.js';
import { productColumns } from '../tables.js';
import { keyOf } from './database.js';
import type { Database } from './database.js';
import { productState } from './write-products.js';

const wanted = '(SELECT value FROM json_each(?))';

export function readProducts(db: Database, query: ProductQuery): StoredProduct[] {
  const ids = JSON.stringify('ids' in query ? query.ids : findPage(db, query));
  const products = db.all<ProductRecord>(
    `SELECT p.ProductID AS productId, p.rowguid AS rowguid, p.ModifiedDate AS modifiedDate,
       ${productColumns.map(({ name, field }) => `p.${name} AS ${field}`).join(', ')},
       c.Name AS category, s.Name AS subcategory, m.Name AS model, ${productState} AS state
     FROM Product AS p
     LEFT JOIN ProductSubcategory AS s USING (ProductSubcategoryID)
     LEFT JOIN ProductCategory AS c USING (ProductCategoryID)
     LEFT JOIN ProductModel AS m USING (ProductModelID)
     WHERE p.ProductID IN ${wanted} ORDER BY p.ProductID`,
    ids,
  );
  const links = db.all<LinkRecord>(
    `SELECT l.ProductID AS productId, l.ProductPhotoID AS photoId, f.LargePhotoFileName AS fileName,
       l."Primary" AS isPrimary
     FROM ProductProductPhoto AS l JOIN ProductPhoto AS f USING (ProductPhotoID)
     WHERE l.ProductID IN ${wanted} ORDER BY l.ProductID, l."Primary" DESC, l.ModifiedDate, l.ProductPhotoID`,
    ids,
  );
  const stock = db.all<StockRecord>(
    `SELECT i.ProductID AS productId, l.Name AS location, i.Quantity AS quantity, i.Shelf AS shelf, i.Bin AS bin
     FROM ProductInventory AS i JOIN Location AS l USING (LocationID)
     WHERE i.ProductID IN ${wanted} ORDER BY i.ProductID, i.LocationID`,
    ids,
  );
  return assembleProducts(products, links, stock);
}

function findPage(db: Database, query: Exclude<ProductQuery, { ids: number[] }>): number[] {
  const [name, number] = [keyOf('p', 'Name'), keyOf('p', 'ProductNumber')];
  const filters: [condition: string, parameters: (string | number)[]][] = [
    ['p.ProductID > ?', [query.after]],
  ];
  if (query.productNumber) filters.push([`${number} = ?`, [fold(query.productNumber)]]);
  if (query.search)
    filters.push([`(instr(${name}, ?) OR instr(${number}, ?))`, [fold(query.search), fold(query.search)]]);
  const rows = db.all<{ id: number }>(
    `SELECT p.ProductID AS id FROM Product AS p
     WHERE ${filters.map(([condition]) => condition).join(' AND ')} ORDER BY p.ProductID LIMIT ?`,
    ...filters.flatMap(([, parameters]) => parameters),
    query.limit,
  );
  return rows.map(({ id }) => id);
}

export function readWriteOrder(db: Database, productIds: number[]): WriteOrder[] {
  return db.all(
    `SELECT ProductID AS productId, Revision AS revision, Stamps AS stamps
     FROM ingest_WriteOrder WHERE ProductID IN ${wanted}`,
    JSON.stringify(productIds),
  );
}

export function readPhoto(db: Database, photoId: number, size: PhotoSize): StoredPhoto | undefined {
  const [bytes, name] =
    size === 'original' ? ['LargePhoto', 'LargePhotoFileName'] : ['ThumbNailPhoto', 'ThumbnailPhotoFileName'];
  const [photo] = db.all<{ bytes: ArrayBuffer | null; fileName: string | null }>(
    `SELECT ${bytes} AS bytes, ${name} AS fileName FROM ProductPhoto WHERE ProductPhotoID = ?`,
    photoId,
  );
  return photo && { bytes: photo.bytes && Buffer.from(photo.bytes), fileName: photo.fileName };
}

import { assembleProducts } from '../assemble-products.js';
import type { LinkRecord, ProductRecord, StockRecord } from '../assemble-products.js';
import type { PhotoSize, ProductQuery, StoredPhoto, StoredProduct } from '../catalog.js';
import { productColumns } from '../tables.js';
import type { Run } from './connection.js';
import { productState, readable } from './product-columns.js';
import { jsonValues } from './json-rows.js';
import { tsql } from './statements.js';
import type { Statement } from './statements.js';

export async function readProducts(run: Run, query: ProductQuery): Promise<StoredProduct[]> {
  const ids =
    'ids' in query ? query.ids : (await run<[{ id: number }[]]>(findPage(query)))[0].map(({ id }) => id);
  if (ids.length === 0) return [];
  const wanted = tsql`${jsonValues('ids', 'ProductID', 'int', ids)} AS w`;
  const [products, links, stock] = await run<[ProductRecord[], LinkRecord[], StockRecord[]]>(tsql`
      SELECT p.ProductID AS "productId", p.rowguid AS "rowguid", p.ModifiedDate AS "modifiedDate",
        ${productColumns.map((column) => `${readable(column)} AS "${column.field}"`).join(', ')},
        c.Name AS "category", s.Name AS "subcategory", m.Name AS "model", ${productState} AS "state"
      FROM ${wanted}
      JOIN Production.Product AS p ON p.ProductID = w.ProductID
      LEFT JOIN Production.ProductSubcategory AS s ON s.ProductSubcategoryID = p.ProductSubcategoryID
      LEFT JOIN Production.ProductCategory AS c ON c.ProductCategoryID = s.ProductCategoryID
      LEFT JOIN Production.ProductModel AS m ON m.ProductModelID = p.ProductModelID
      ORDER BY p.ProductID;

      SELECT l.ProductID AS "productId", l.ProductPhotoID AS "photoId", f.LargePhotoFileName AS "fileName",
        l."Primary" AS "isPrimary"
      FROM ${wanted}
      JOIN Production.ProductProductPhoto AS l ON l.ProductID = w.ProductID
      JOIN Production.ProductPhoto AS f ON f.ProductPhotoID = l.ProductPhotoID
      ORDER BY l.ProductID, l."Primary" DESC, l.ModifiedDate, l.ProductPhotoID;

      SELECT i.ProductID AS "productId", l.Name AS "location", i.Quantity AS "quantity", i.Shelf AS "shelf",
        i.Bin AS "bin"
      FROM ${wanted}
      JOIN Production.ProductInventory AS i ON i.ProductID = w.ProductID
      JOIN Production.Location AS l ON l.LocationID = i.LocationID
      ORDER BY i.ProductID, i.LocationID;`);
  return assembleProducts(products, links, stock);
}

function findPage({
  after,
  limit,
  search,
  productNumber,
}: Exclude<ProductQuery, { ids: number[] }>): Statement {
  const conditions = ['ProductID > @after'];
  if (productNumber) conditions.push('ProductNumber = CAST(@productNumber AS nvarchar(100))');
  if (search) conditions.push('(CHARINDEX(@search, Name) > 0 OR CHARINDEX(@search, ProductNumber) > 0)');
  return {
    text: `SELECT TOP (@limit) ProductID AS "id" FROM Production.Product
      WHERE ${conditions.join(' AND ')} ORDER BY ProductID;`,
    parameters: {
      after,
      limit,
      productNumber: productNumber ?? '',
      search: search ?? '',
    },
  };
}

export async function readPhoto(
  run: Run,
  photoId: number,
  size: PhotoSize,
): Promise<StoredPhoto | undefined> {
  const [bytes, name] =
    size === 'original' ? ['LargePhoto', 'LargePhotoFileName'] : ['ThumbNailPhoto', 'ThumbnailPhotoFileName'];
  const [[photo]] = await run<[StoredPhoto[]]>({
    text: `SELECT ${bytes} AS "bytes", ${name} AS "fileName" FROM Production.ProductPhoto WHERE ProductPhotoID = @photoId;`,
    parameters: { photoId },
  });
  return photo;
}

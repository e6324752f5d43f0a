// The driver's bulk load into a staging table, and set-based statements from there. The pool has one connection,
// so each staging table is made once. Values travel as text, since the driver's Money type loses digits.
import mssql from 'mssql';
import { slices } from '../support/rows.js';
import { defaults, productTypes, rowsPerBatch } from './plain-driver.js';
import { photoRecord, productRecord } from './records.js';

const driverTypes = { 'nvarchar(50)': mssql.NVarChar(50), 'varbinary(max)': mssql.VarBinary(mssql.MAX) };

/** Gives `load(records)`. The statements that read the table must empty it. */
async function stagingTable(pool, name, columns) {
  const declarations = Object.entries(columns).map(([column, type]) => `${column} ${type} NULL`);
  await pool.request().batch(`CREATE TABLE ${name} (${declarations})`);
  return (records) => {
    const table = new mssql.Table(name);
    for (const [column, type] of Object.entries(columns))
      table.columns.add(column, { ...driverTypes[type] }, { nullable: true });
    for (const record of records) table.rows.add(...Object.keys(columns).map((column) => record[column]));
    return pool.request().bulk(table);
  };
}

const asText = (names) => Object.fromEntries(names.map((name) => [name, 'nvarchar(50)']));
const productColumns = Object.keys(productTypes);

const insertProducts = `INSERT INTO Production.Product (${productColumns}, ${Object.keys(defaults)})
  OUTPUT inserted.ProductNumber AS name, inserted.ProductID AS id
  SELECT ${Object.entries(productTypes).map(([name, type]) => `CAST(${name} AS ${type})`)}, ${Object.values(defaults)}
  FROM #products;
  DELETE FROM #products;`;

const insertPhotos = `DECLARE @f TABLE (name nvarchar(50) PRIMARY KEY, id int);
  INSERT INTO Production.ProductPhoto (ThumbnailPhotoFileName, LargePhotoFileName, ThumbNailPhoto, LargePhoto)
  OUTPUT inserted.ThumbnailPhotoFileName, inserted.ProductPhotoID INTO @f
  SELECT thumbnailphotofilename, largephotofilename, thumbnailphoto, largephoto FROM #photos;
  INSERT INTO Production.ProductProductPhoto (ProductID, ProductPhotoID, "Primary")
  SELECT p.ProductID, f.id, 1 FROM #photos AS s JOIN @f AS f ON f.name = s.thumbnailphotofilename
  CROSS APPLY (SELECT TOP (1) ProductID FROM Production.Product WHERE ProductNumber = s.productnumber) AS p;
  SELECT name, id FROM @f;
  TRUNCATE TABLE #photos;`;

export async function bulkInsert(pool) {
  const loadProducts = await stagingTable(pool, '#products', asText(productColumns));
  const loadPhotos = await stagingTable(pool, '#photos', {
    ...asText(['productnumber', 'thumbnailphotofilename', 'largephotofilename']),
    thumbnailphoto: 'varbinary(max)',
    largephoto: 'varbinary(max)',
  });
  return async (rows, subcategoryIds) => {
    const reported = [];
    for (const batch of slices(rows, rowsPerBatch)) {
      const records = batch.map((row) => productRecord(row, subcategoryIds));
      await loadProducts(
        records.map((each) => ({ ...each, productsubcategoryid: `${each.productsubcategoryid}` })),
      );
      const hasPhotos = batch[0].photo !== undefined;
      if (hasPhotos)
        await loadPhotos(
          batch.map((row) => ({ productnumber: row.productNumber, ...photoRecord(row.photo) })),
        );
      const { recordsets } = await pool
        .request()
        .batch(`BEGIN TRANSACTION; ${insertProducts} ${hasPhotos ? insertPhotos : ''} COMMIT TRANSACTION;`);
      const ids = new Map(recordsets.flat().map(({ name, id }) => [name, id]));
      for (const row of batch)
        reported.push({ productId: ids.get(row.productNumber), photoId: ids.get(row.photo?.thumbnailName) });
    }
    return reported;
  };
}

/** The whole list in one load and one statement, which is the fastest way, and locks the table. */
export async function bulkPrices(pool) {
  const load = await stagingTable(pool, '#prices', asText(['number', 'price']));
  return async (rows) => {
    await load(rows.map((row) => ({ number: row.productNumber, price: row.listPrice })));
    const matched = 'FROM #prices AS s JOIN Production.Product AS p ON p.ProductNumber = s.number';
    const { recordset } = await pool.request().batch(`
      UPDATE p SET ListPrice = CAST(s.price AS money), ModifiedDate = GETDATE() ${matched};
      SELECT p.ProductNumber AS number, p.ProductID AS id ${matched};
      TRUNCATE TABLE #prices;`);
    const ids = new Map(recordset.map(({ number, id }) => [number, id]));
    return rows.map((row) => ({ productId: ids.get(row.productNumber) }));
  };
}

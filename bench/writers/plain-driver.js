import mssql from 'mssql';
import { slices } from '../support/rows.js';
import { photoRecord, productRecord } from './records.js';

export const productTypes = {
  name: 'nvarchar(50)',
  productnumber: 'nvarchar(25)',
  listprice: 'money',
  standardcost: 'money',
  color: 'nvarchar(15)',
  size: 'nvarchar(5)',
  productsubcategoryid: 'int',
};
const productColumns = Object.keys(productTypes).join();
export const defaults = {
  safetystocklevel: 100,
  reorderpoint: 100,
  daystomanufacture: 0,
  sellstartdate: 'GETDATE()',
};
export const rowsPerBatch = 2000;

export function connectPool(config, size = 1) {
  return new mssql.ConnectionPool({
    ...config,
    requestTimeout: 600_000,
    validateConnection: 'socket',
    pool: { min: 1, max: size },
  }).connect();
}

/** The usual way: a transaction and up to three inserts for each product. */
export function perProduct(pool) {
  async function insert(transaction, table, record, id) {
    const request = transaction.request();
    for (const [name, value] of Object.entries(record)) request.input(name, value);
    const names = Object.keys(record);
    const text = `INSERT INTO Production.${table} ("${names.join('", "')}") ${id ? `OUTPUT inserted.${id}` : ''} VALUES (@${names.join(', @')})`;
    return (await request.query(text)).recordset?.[0][id];
  }

  return async (rows, subcategoryIds) => {
    const reported = [];
    for (const row of rows) {
      const transaction = await pool.transaction().begin();
      const productId = await insert(transaction, 'Product', productRecord(row, subcategoryIds), 'productid');
      const photoId =
        row.photo && (await insert(transaction, 'ProductPhoto', photoRecord(row.photo), 'productphotoid'));
      if (photoId)
        await insert(transaction, 'ProductProductPhoto', {
          productid: productId,
          productphotoid: photoId,
          primary: true,
        });
      await transaction.commit();
      reported.push({ productId, photoId });
    }
    return reported;
  };
}

const fromJson = `OPENJSON(@products) WITH (${Object.entries(productTypes).map(([name, type], index) => `${name} ${type} '$[${index}]'`)})`;

const insertPhotos = `
  DECLARE @f TABLE (name nvarchar(50) PRIMARY KEY, id int);
  INSERT INTO Production.ProductPhoto (ThumbnailPhotoFileName, LargePhotoFileName, LargePhoto, ThumbNailPhoto)
  OUTPUT inserted.ThumbnailPhotoFileName, inserted.ProductPhotoID INTO @f
  SELECT thumb, large, SUBSTRING(@bytes, offs, bytes), SUBSTRING(@bytes, offs + bytes, thumbbytes)
  FROM OPENJSON(@photos) WITH (thumb nvarchar(50) '$[0]', large nvarchar(50) '$[1]', offs int '$[2]', bytes int '$[3]', thumbbytes int '$[4]');
  INSERT INTO Production.ProductProductPhoto (ProductID, ProductPhotoID, "Primary")
  SELECT p.id, f.id, 1 FROM OPENJSON(@links) WITH (number nvarchar(25) '$[0]', thumb nvarchar(50) '$[1]') AS j
  JOIN @p AS p ON p.name = j.number JOIN @f AS f ON f.name = j.thumb;
  SELECT name, id FROM @f;`;

/** The ceiling: one set-based batch with no checks and no receipt. `productSource` may swap the JSON for another. */
export function bareSetBased(pool, productSource = jsonSource) {
  return async (rows, subcategoryIds) => {
    const reported = [];
    for (const batch of slices(rows, rowsPerBatch)) {
      const request = pool.request();
      const source = productSource(
        request,
        batch.map((row) => valuesOf(productRecord(row, subcategoryIds))),
      );
      if (batch[0].photo) addPhotos(request, batch);
      const { recordsets } = await request.query(`BEGIN TRANSACTION;
        DECLARE @p TABLE (name nvarchar(25) PRIMARY KEY, id int);
        INSERT INTO Production.Product (${productColumns}, ${Object.keys(defaults)})
        OUTPUT inserted.ProductNumber, inserted.ProductID INTO @p
        SELECT ${productColumns}, ${Object.values(defaults)} FROM ${source};
        ${batch[0].photo ? insertPhotos : ''}
        SELECT name, id FROM @p;
        COMMIT TRANSACTION;`);
      const ids = new Map(recordsets.flat().map(({ name, id }) => [name, id]));
      for (const row of batch)
        reported.push({ productId: ids.get(row.productNumber), photoId: ids.get(row.photo?.thumbnailName) });
    }
    return reported;
  };
}

function valuesOf(record) {
  return Object.keys(productTypes).map((column) => record[column]);
}

function jsonSource(request, records) {
  request.input('products', mssql.NVarChar(mssql.MAX), JSON.stringify(records));
  return fromJson;
}

/** Values travel as text here too, since the driver's Money type loses digits. */
export const tableTypeDefinition = `DROP TYPE IF EXISTS dbo.BenchProducts; CREATE TYPE dbo.BenchProducts AS TABLE (
  ${Object.keys(productTypes).map((name) => `${name} nvarchar(50)`)})`;

export function tableValuedSource(request, records) {
  const table = new mssql.Table('dbo.BenchProducts');
  for (const name of Object.keys(productTypes)) table.columns.add(name, mssql.NVarChar(50));
  for (const record of records) table.rows.add(...record.map(String));
  request.input('products', table);
  return '@products';
}

function addPhotos(request, batch) {
  let offset = 1;
  const photos = batch.map(({ photo }) => {
    const start = offset;
    offset += photo.bytes.length + photo.thumbnail.length;
    return [photo.thumbnailName, photo.fileName, start, photo.bytes.length, photo.thumbnail.length];
  });
  request.input('photos', mssql.NVarChar(mssql.MAX), JSON.stringify(photos));
  request.input(
    'links',
    mssql.NVarChar(mssql.MAX),
    JSON.stringify(batch.map((row) => [row.productNumber, row.photo.thumbnailName])),
  );
  request.input(
    'bytes',
    mssql.VarBinary(mssql.MAX),
    Buffer.concat(batch.flatMap(({ photo }) => [photo.bytes, photo.thumbnail])),
  );
}

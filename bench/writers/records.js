import { slices } from '../support/rows.js';

/** SQL Server takes 2,100 parameters, of which sp_executesql uses two, and 1,000 rows after VALUES. */
const maxParameters = 2098;
const maxRows = 1000;
const rowsPerTransaction = 2000;
const sellStartDate = new Date('2026-01-01');

/** Column names are in lower case, because Babelfish returns OUTPUT columns that way. */
export function productRecord(row, subcategoryIds) {
  return {
    name: row.name,
    productnumber: row.productNumber,
    listprice: row.listPrice,
    standardcost: row.standardCost,
    color: row.color,
    size: row.size,
    productsubcategoryid: subcategoryIds.get(row.subcategory),
    safetystocklevel: 100,
    reorderpoint: 100,
    daystomanufacture: 0,
    sellstartdate: sellStartDate,
  };
}

export function photoRecord({ thumbnailName, fileName, thumbnail, bytes }) {
  return {
    thumbnailphotofilename: thumbnailName,
    largephotofilename: fileName,
    thumbnailphoto: thumbnail,
    largephoto: bytes,
  };
}

export const tables = {
  product: { name: 'Product', id: 'productid', key: 'productnumber' },
  photo: { name: 'ProductPhoto', id: 'productphotoid', key: 'thumbnailphotofilename' },
  link: { name: 'ProductProductPhoto' },
};

/**
 * What a careful user of a library would write: statements as large as the server takes, and identities matched
 * by key. `transaction(work)` gives `work` an `insert(table, records)` that resolves with the returned rows.
 */
export function batched(transaction, { inlinesValues = false } = {}) {
  async function insertAll(insert, table, records) {
    const size = inlinesValues
      ? maxRows
      : Math.min(maxRows, Math.floor(maxParameters / Object.keys(records[0]).length));
    const ids = new Map();
    for (const slice of slices(records, size)) {
      const returned = await insert(table, slice);
      if (table.id) for (const record of returned) ids.set(record[table.key], record[table.id]);
    }
    return ids;
  }

  async function writeBatch(insert, rows, subcategoryIds) {
    const productIds = await insertAll(
      insert,
      tables.product,
      rows.map((row) => productRecord(row, subcategoryIds)),
    );
    if (!rows[0].photo) return rows.map((row) => ({ productId: productIds.get(row.productNumber) }));
    const photoIds = await insertAll(
      insert,
      tables.photo,
      rows.map((row) => photoRecord(row.photo)),
    );
    const reported = rows.map((row) => ({
      productId: productIds.get(row.productNumber),
      photoId: photoIds.get(row.photo.thumbnailName),
    }));
    await insertAll(
      insert,
      tables.link,
      reported.map(({ productId, photoId }) => ({
        productid: productId,
        productphotoid: photoId,
        primary: true,
      })),
    );
    return reported;
  }

  return async (rows, subcategoryIds) => {
    const reported = [];
    for (const batch of slices(rows, rowsPerTransaction))
      reported.push(...(await transaction((insert) => writeBatch(insert, batch, subcategoryIds))));
    return reported;
  };
}

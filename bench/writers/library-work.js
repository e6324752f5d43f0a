// What a careful user of a library would write: statements as large as the server takes, and identities matched by key.
import { slices } from '../support/rows.js';
import { photoRecord, productRecord, tables } from './records.js';

/** SQL Server takes 2,100 parameters, of which sp_executesql uses two, and 1,000 rows after VALUES. */
const maxParameters = 2098;
const maxRows = 1000;
const rowsPerTransaction = 2000;

/** Runs `write` for each batch in a transaction, with the library's calls cut into statements that fit. */
function batched({ transaction, inlinesValues }, write) {
  const fitting = (items, width) =>
    slices(items, inlinesValues ? maxRows : Math.min(maxRows, Math.floor(maxParameters / width)));

  async function idsByKey({ id, key }, parts, send) {
    const ids = new Map();
    for (const part of parts) {
      const returned = await send(part);
      if (id) for (const record of returned) ids.set(record[key], record[id]);
    }
    return ids;
  }

  const toolsFor = ({ insert, find, query }) => ({
    query,
    fitting,
    insert: (table, records) =>
      idsByKey(table, fitting(records, Object.keys(table.columns).length), (part) => insert(table, part)),
    find: (table, keys) => idsByKey(table, fitting(keys, 1), (part) => find(table, part)),
  });

  return async (rows, ...context) => {
    const reported = [];
    for (const batch of slices(rows, rowsPerTransaction))
      reported.push(...(await transaction((calls) => write(toolsFor(calls), batch, ...context))));
    return reported;
  };
}

export function insertProducts(library) {
  return batched(library, async ({ insert }, rows, subcategoryIds) => {
    const productIds = await insert(
      tables.product,
      rows.map((row) => productRecord(row, subcategoryIds)),
    );
    if (!rows[0].photo) return rows.map((row) => ({ productId: productIds.get(row.productNumber) }));
    const photoIds = await insert(
      tables.photo,
      rows.map((row) => photoRecord(row.photo)),
    );
    const reported = rows.map((row) => ({
      productId: productIds.get(row.productNumber),
      photoId: photoIds.get(row.photo.thumbnailName),
    }));
    await insert(
      tables.link,
      reported.map(({ productId, photoId }) => ({
        productid: productId,
        productphotoid: photoId,
        primary: true,
      })),
    );
    return reported;
  });
}

/** It finds the IDs, and then sets a thousand prices a statement, by the library's call for raw SQL. */
export function updatePrices(library) {
  return batched(library, async ({ find, query, fitting }, rows) => {
    const ids = await find(
      tables.product,
      rows.map((row) => row.productNumber),
    );
    for (const part of fitting(rows, 2)) {
      await query(
        `UPDATE p SET ListPrice = CAST(v.price AS money), ModifiedDate = GETDATE()
         FROM (VALUES ${part.map(() => '(?, ?)')}) AS v (id, price)
         JOIN Production.Product AS p ON p.ProductID = v.id`,
        part.flatMap((row) => [ids.get(row.productNumber), row.listPrice]),
      );
    }
    return rows.map((row) => ({ productId: ids.get(row.productNumber) }));
  });
}

/** With no unique index, only a lock and a look keep a second row of one name out. */
export function insertItems(library) {
  return batched(library, async ({ find, insert, query }, rows) => {
    async function findOrCreate(table, field) {
      const names = [...new Set(rows.map((row) => row[field]))];
      const stored = await find(table, names);
      const missing = names.filter((name) => !stored.has(name)).map((name) => ({ name }));
      return new Map([...stored, ...(await insert(table, missing))]);
    }

    await query("EXEC sp_getapplock @Resource = 'items', @LockMode = 'Exclusive'", []);
    const taken = await find(
      tables.item,
      rows.map((row) => row.productNumber),
    );
    const fresh = rows.filter((row) => !taken.has(row.productNumber));
    const brands = await findOrCreate(tables.brand, 'brand');
    const categories = await findOrCreate(tables.category, 'category');
    const ids = await insert(
      tables.item,
      fresh.map((row) => ({
        sku: row.productNumber,
        title: row.name,
        price: row.listPrice,
        brandid: brands.get(row.brand),
        categoryid: categories.get(row.category),
      })),
    );
    await insert(
      tables.variant,
      fresh.flatMap((row) => row.variants.map((each) => ({ itemid: ids.get(row.productNumber), ...each }))),
    );
    return rows.map((row) => ({ productId: ids.get(row.productNumber) }));
  });
}

import assert from 'node:assert/strict';
import mssql from 'mssql';
import { interleave, printRatio, timed } from '../support/measure.js';
import { makeRows, slices, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';
import { connectPool, rowsPerBatch } from '../writers/plain-driver.js';

const count = 50_000;
const locations = ['Shop Floor', 'Back Room', 'Depot'];
const columns = ['productNumber', 'location', 'quantity'];

const counted = `OPENJSON(@counts) WITH (number nvarchar(25) '$[0]', location int '$[1]', quantity smallint '$[2]') AS j
  CROSS APPLY (SELECT TOP (1) ProductID FROM Production.Product WHERE ProductNumber = j.number) AS p`;

/** No checks, no earlier values and no results. It is handed the locations' IDs. */
async function bareUpsert(pool, counts) {
  for (const batch of slices(counts, rowsPerBatch)) {
    const json = batch.map((row) => [row.productNumber, locations.indexOf(row.location) + 1, row.quantity]);
    await pool.request().input('counts', mssql.NVarChar(mssql.MAX), JSON.stringify(json)).query(`
      DECLARE @s TABLE (id int, location int, quantity smallint, PRIMARY KEY (id, location));
      INSERT INTO @s (id, location, quantity) SELECT p.ProductID, j.location, j.quantity FROM ${counted};
      BEGIN TRANSACTION;
      UPDATE i SET Quantity = s.quantity, ModifiedDate = GETDATE()
      FROM @s AS s JOIN Production.ProductInventory AS i ON i.ProductID = s.id AND i.LocationID = s.location;
      INSERT INTO Production.ProductInventory (ProductID, LocationID, Shelf, Bin, Quantity)
      SELECT id, location, 'N/A', 0, quantity FROM @s AS s WHERE NOT EXISTS
        (SELECT 1 FROM Production.ProductInventory WHERE ProductID = s.id AND LocationID = s.location);
      COMMIT TRANSACTION;`);
  }
}

/** Every product has stock in two locations, whose counts change, and gets some in a third. */
export async function stock({ database, repeats }) {
  const [catalog, pool] = await Promise.all([connectCatalog(database), connectPool(database.config)]);
  const products = makeRows(Math.ceil(count / locations.length));
  const byProduct = products.flatMap(({ productNumber }, index) =>
    locations.map((location, at) => ({ productNumber, location, quantity: ((index * 7 + at) % 900) + 1 })),
  );
  const byLocation = locations.flatMap((name) => byProduct.filter(({ location }) => location === name));

  async function check() {
    const stored =
      await database.sql(`SELECT p.ProductNumber AS number, l.Name AS location, i.Quantity AS quantity
      FROM Production.ProductInventory AS i JOIN Production.Product AS p ON p.ProductID = i.ProductID
      JOIN Production.Location AS l ON l.LocationID = i.LocationID`);
    const sorted = (rows) => rows.map((row) => Object.values(row).join()).sort();
    assert.deepEqual(sorted(stored), sorted(byProduct));
  }

  await withServer(database.environment, async (server) => {
    const method = (upsert) => async () => {
      await resetTables(database, catalog);
      await importAll(server, toCsv(products));
      for (const name of locations)
        await database.sql(`INSERT INTO Production.Location (Name) VALUES ('${name}')`);
      await database.sql(`INSERT INTO Production.ProductInventory (ProductID, LocationID, Shelf, Bin, Quantity)
        SELECT p.ProductID, l.LocationID, 'N/A', 0, 0
        FROM Production.Product AS p JOIN Production.Location AS l ON l.LocationID < ${locations.length}`);
      const { ms } = await timed(upsert);
      await check();
      return ms;
    };
    const sending = (file) =>
      method(() => importAll(server, file, { query: '?mode=upsert', outcome: 'updated' }));
    const methods = {
      byProduct: sending(toCsv(byProduct, columns)),
      byLocation: sending(toCsv(byLocation, columns)),
      bare: method(() => bareUpsert(pool, byProduct)),
    };
    await methods.byProduct();
    const times = await interleave(methods, repeats);
    printRatio('a bare set-based upsert', times.bare, times.byProduct, count);
    printRatio('the same, with our file sorted by location', times.bare, times.byLocation, count);
  });
  await Promise.all([catalog.close(), pool.close()]);
}

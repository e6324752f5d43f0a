import assert from 'node:assert/strict';
import { peakMemory } from '../support/measure.js';
import { makeRows, priceList, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';

const count = 1_000_000;
const locations = ['Shop Floor', 'Back Room', 'Depot', 'Van'];

function stockList(products) {
  const counts = products
    .slice(0, count / locations.length)
    .flatMap(({ productNumber }) => locations.map((location) => ({ productNumber, location, quantity: 5 })));
  return toCsv(counts, ['productNumber', 'location', 'quantity']);
}

/** An insert, a price list and a stock list of a million rows each, through one process. */
export async function memory({ database }) {
  const catalog = await connectCatalog(database);
  await resetTables(database, catalog);
  const products = makeRows(count);
  const upsert = { query: '?mode=upsert', outcome: 'updated' };
  await withServer(database.environment, async (server) => {
    async function send(title, file, request) {
      assert.equal((await importAll(server, file, request)).length, count);
      console.log(`Peak memory after the ${title}: ${peakMemory(server.pid)}`);
    }
    await send('insert', toCsv(products));
    await send('price list', priceList(products).file, upsert);
    await send('stock list', stockList(products), upsert);
  });
  assert.equal(await database.count('Production.ProductInventory'), count);
  await catalog.close();
}

import { printRatio } from '../support/measure.js';
import { makeRows } from '../support/rows.js';
import { connectCatalog } from '../support/tables.js';
import { bulkInsert } from '../writers/bulk-load.js';
import { contest, fastestPeer, withPeers } from '../writers/contest.js';
import { insertProducts } from '../writers/library-work.js';
import {
  bareSetBased,
  connectPool,
  perProduct,
  tableTypeDefinition,
  tableValuedSource,
} from '../writers/plain-driver.js';
import { worker } from '../writers/worker.js';

const count = 4000;

export async function write({ database, repeats }) {
  const [catalog, pool] = await Promise.all([connectCatalog(database), connectPool(database.config)]);
  await database.sql(tableTypeDefinition);
  await withPeers(database.config, insertProducts, async (peers) => {
    const writers = {
      worker: worker(catalog),
      perProduct: perProduct(pool),
      bareJson: bareSetBased(pool),
      bareTableValued: bareSetBased(pool, tableValuedSource),
      bulkLoad: await bulkInsert(pool),
      ...peers,
    };
    for (const withPhotos of [true, false]) {
      console.log(`${count} products ${withPhotos ? 'with' : 'without'} photos`);
      const times = await contest({
        database,
        catalog,
        writers,
        rows: makeRows(count, { withPhotos }),
        repeats,
      });
      const peer = fastestPeer(times);
      printRatio('a transaction per product', times.perProduct, times.worker, count);
      printRatio(`${peer}, the fastest library`, times[peer], times.worker, count);
      printRatio('a bulk load and set-based statements', times.bulkLoad, times.worker, count);
      printRatio(
        'the faster bare set-based insert',
        Math.min(times.bareJson, times.bareTableValued),
        times.worker,
        count,
      );
    }
  });
  await Promise.all([catalog.close(), pool.close()]);
}

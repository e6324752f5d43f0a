import { checkIdentities, checkPrices, interleaveSequences, printRatio, timed } from '../support/measure.js';
import { makeRows, priceList, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';
import { bulkPrices } from '../writers/bulk-load.js';
import { fastestPeer, withPeers } from '../writers/contest.js';
import { updatePrices } from '../writers/library-work.js';
import { connectPool } from '../writers/plain-driver.js';

const count = 50_000;
const warmUpRows = 10_000;

/** The daily price list. Each method starts from new tables, which the service has just filled. */
export async function prices({ database, repeats }) {
  const [catalog, pool] = await Promise.all([connectCatalog(database), connectPool(database.config)]);

  async function race(server, rivals, rows, rounds) {
    const [catalogFile, list] = [toCsv(rows), priceList(rows)];
    async function insert() {
      await resetTables(database, catalog);
      const { ms, result } = await timed(() => importAll(server, catalogFile));
      await checkIdentities(database, rows, result);
      return ms;
    }
    const checked = (reprice) => async () => {
      const { ms, result } = await timed(reprice);
      await checkPrices(database, list.rows, result);
      return ms;
    };
    const upsert = (outcome) =>
      checked(() => importAll(server, list.file, { query: '?mode=upsert', outcome }));
    const rival = (write) => async () => {
      await insert();
      return checked(() => write(list.rows))();
    };
    const sequences = Object.entries(rivals).map(([name, write]) => [name, { '': rival(write) }]);
    const service = { insert, prices: upsert('updated'), again: upsert('unchanged') };
    return interleaveSequences({ service, ...Object.fromEntries(sequences) }, rounds);
  }

  await withServer(database.environment, (server) =>
    withPeers(database.config, updatePrices, async (peers) => {
      const rivals = { ...peers, bulkLoad: await bulkPrices(pool) };
      await race(server, rivals, makeRows(warmUpRows), 1);
      const times = await race(server, rivals, makeRows(count), repeats);
      const peer = fastestPeer(times);
      const againstInsert = (step) => (times[`service ${step}`] / times['service insert']).toFixed(2);
      console.log(`The prices take ${againstInsert('prices')} times as long as the insert`);
      console.log(`The same file again takes ${againstInsert('again')} times as long as the insert`);
      printRatio(`${peer}, the fastest library`, times[peer], times['service prices'], count);
      printRatio('a bulk load and one update', times.bulkLoad, times['service prices'], count);
    }),
  );
  await Promise.all([catalog.close(), pool.close()]);
}

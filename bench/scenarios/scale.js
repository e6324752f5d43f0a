import { checkIdentities, median, peakMemory, timed } from '../support/measure.js';
import { makeRows, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';
import { worker } from '../writers/worker.js';

/** Imports a thousand, a hundred thousand and a million rows, each into new tables, and then probes the result. */
export async function scale({ database }) {
  const catalog = await connectCatalog(database);
  const times = {};
  for (const count of [1000, 100_000, 1_000_000]) {
    await resetTables(database, catalog);
    await withServer(database.environment, async (server) => {
      // Connections and compiled code are warm, as in a service that has been running.
      await importAll(server, toCsv(makeRows(10_000, { prefix: 'W' })));
      await resetTables(database, catalog);
      const rows = makeRows(count);
      const file = toCsv(rows);
      const { ms, result } = await timed(() => importAll(server, file));
      times[count] = ms;
      console.log(
        `${count} rows (${(file.length / 1e6).toFixed(1)} MB): ${(ms / 1000).toFixed(1)} s, peak memory ${peakMemory(server.pid)}`,
      );
      await checkIdentities(database, rows, result);
      await probe({ database, catalog, server }, count);
    });
  }
  console.log(`Ten times the rows took ${(times[1_000_000] / times[100_000]).toFixed(1)} times as long`);
  await catalog.close();
}

async function probe({ catalog, server }, count) {
  async function typical(action, runs) {
    const times = [];
    for (let run = 0; run < runs; run++) times.push((await timed(() => action(run))).ms);
    return `${median(times).toFixed(1)} ms`;
  }
  const [{ correlationId }] = (await server.get('/api/imports?limit=1')).items;
  const status = await typical(
    () => server.get(`/api/imports/${correlationId}?limit=100&after=${count / 2}`),
    31,
  );
  const page = await typical(() => server.get(`/api/products?limit=100&after=${count / 2}`), 31);
  const batches = Array.from({ length: 5 }, (_, run) => makeRows(2000, { prefix: `N${run}` }));
  const write = await typical((run) => worker(catalog)(batches[run]), batches.length);
  console.log(
    `  with that stored: writing 2,000 rows ${write}, a status page ${status}, a product page ${page}`,
  );
}

import { spread, timed } from '../support/measure.js';
import { makeRows, toCsv } from '../support/rows.js';
import { importAll, importOne, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';
import { worker } from '../writers/worker.js';

export async function latency({ database }) {
  const catalog = await connectCatalog(database);
  await resetTables(database, catalog);
  await transactionTimes(catalog);
  await resetTables(database, catalog);
  await withServer(database.environment, waitingTimes);
  await catalog.close();
}

/** The whole call is timed, sending and parsing included, so the locks are held for less than this. */
async function transactionTimes(catalog) {
  let times = [];
  const write = worker({
    ...catalog,
    write: async (...args) => void times.push((await timed(() => catalog.write(...args))).ms),
  });
  await write(makeRows(2000, { prefix: 'W' }));
  times = [];
  await write(makeRows(200_000));
  console.log(`A full chunk's transaction: ${spread(times)}`);
}

async function waitingTimes(server) {
  const rows = makeRows(5000, { prefix: 'S' });
  const next = async () => (await timed(() => importOne(server, rows.pop()))).ms;

  async function during(file) {
    const times = [];
    let isImporting = true;
    const large = importAll(server, file).finally(() => (isImporting = false));
    while (isImporting && rows.length > 0) times.push(await next());
    await large;
    return times;
  }
  // Babelfish is slow over each kind of statement that a connection has not seen, so the warm-up is the same mix.
  await during(toCsv(makeRows(60_000, { prefix: 'W' })));

  const idle = [];
  while (idle.length < 200) idle.push(await next());
  console.log(`One product's identity, idle: ${spread(idle)}`);
  const busy = await during(toCsv(makeRows(200_000)));
  console.log(`One product's identity, during an import of 200,000 rows: ${spread(busy)}`);
}

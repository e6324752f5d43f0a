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
  const rows = makeRows(2000, { prefix: 'S' });
  const next = async () => (await timed(() => importOne(server, rows.pop()))).ms;
  await importAll(server, toCsv(makeRows(10_000, { prefix: 'W' })));
  for (let run = 0; run < 30; run++) await next();

  const idle = [];
  while (idle.length < 200) idle.push(await next());
  console.log(`One product's identity, idle: ${spread(idle)}`);

  const busy = [];
  let isImporting = true;
  const large = importAll(server, toCsv(makeRows(200_000))).finally(() => (isImporting = false));
  while (isImporting && rows.length > 0) busy.push(await next());
  await large;
  console.log(`One product's identity, during an import of 200,000 rows: ${spread(busy)}`);
}

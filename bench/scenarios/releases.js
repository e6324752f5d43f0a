import { resolve } from 'node:path';
import { checkIdentities, checkPrices, interleaveSequences, timed } from '../support/measure.js';
import { makeRows, priceList, toCsv } from '../support/rows.js';
import { importAll, untilEnd, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';

const count = 50_000;
const upsert = '?mode=upsert';

/** An insert, a price list and its undo, on new tables each time. `against` is a built checkout to compare with. */
export async function releases({ database, repeats, against }) {
  const catalog = await connectCatalog(database);
  const rows = makeRows(count);
  const [catalogFile, prices] = [toCsv(rows), priceList(rows)];

  function steps(server) {
    async function insert() {
      await resetTables(database, catalog);
      const { ms, result } = await timed(() => importAll(server, catalogFile));
      await checkIdentities(database, rows, result);
      return ms;
    }
    async function reprice() {
      const run = await timed(() => importAll(server, prices.file, { query: upsert, outcome: 'updated' }));
      await checkPrices(database, prices.rows, run.result);
      return run.ms;
    }
    async function undo() {
      const [{ correlationId }] = (await server.get('/api/imports?limit=1')).items;
      const path = `/api/imports/${correlationId}/undo`;
      const { ms } = await timed(async () =>
        untilEnd(server, await server.request(path, { method: 'POST' })),
      );
      await checkPrices(database, rows);
      return ms;
    }
    return { insert, reprice, undo };
  }

  const script = against && resolve(against, 'dist/cli/main.js');
  await withServer(database.environment, async (ours) => {
    if (!script) return interleaveSequences({ ours: steps(ours) }, repeats);
    const compare = (theirs) => interleaveSequences({ ours: steps(ours), theirs: steps(theirs) }, repeats);
    return withServer(database.environment, compare, script);
  });
  await catalog.close();
}

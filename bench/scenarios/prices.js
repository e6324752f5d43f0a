import assert from 'node:assert/strict';
import { compareReleases } from '../support/compare-releases.js';
import { timed } from '../support/measure.js';
import { makeRows, toCsv } from '../support/rows.js';
import { importAll, untilEnd, withServer } from '../support/service.js';

const count = 50_000;

/** What the earlier values cost. `against` is a built checkout of a release that does not keep them. */
export async function prices({ database, repeats, against }) {
  const rows = makeRows(count);
  let price = 100;

  async function countAt(wanted) {
    const [{ n }] = await database.sql(
      `SELECT COUNT(*) AS n FROM Production.Product WHERE CAST(ListPrice AS float) = ${wanted}`,
    );
    return n;
  }

  async function reprice(server) {
    price++;
    const file = ['productNumber,listPrice', ...rows.map((row) => `${row.productNumber},${price}`)].join(
      '\n',
    );
    const run = await timed(async () =>
      untilEnd(server, await server.submit(file, { query: '?mode=upsert' })),
    );
    assert.equal(await countAt(price), count);
    return run;
  }

  await withServer(database.environment, async (ours) => {
    await importAll(ours, toCsv(rows));
    await compareReleases(ours, async (server) => (await reprice(server)).ms, { database, repeats, against });

    const { result: path } = await reprice(ours);
    const { ms } = await timed(async () =>
      untilEnd(ours, await ours.request(`${path}/undo`, { method: 'POST' })),
    );
    assert.equal(await countAt(price - 1), count);
    console.log(`The undo takes ${ms.toFixed(0)} ms`);
  });
}

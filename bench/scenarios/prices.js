import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { interleave, timed } from '../support/measure.js';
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

  async function compare(servers) {
    for (const server of Object.values(servers)) await reprice(server);
    const methods = Object.entries(servers).map(([name, server]) => [
      name,
      async () => (await reprice(server)).ms,
    ]);
    const { ours, theirs } = await interleave(Object.fromEntries(methods), repeats);
    if (theirs)
      console.log(
        `${(ours / theirs).toFixed(2)} times as long (${ours.toFixed(0)} against ${theirs.toFixed(0)} ms)`,
      );
  }

  await withServer(database.environment, async (ours) => {
    await importAll(ours, toCsv(rows));
    if (against) {
      const script = resolve(against, 'dist/cli/main.js');
      await withServer(database.environment, (theirs) => compare({ ours, theirs }), script);
    } else await compare({ ours });

    const { result: path } = await reprice(ours);
    const { ms } = await timed(async () =>
      untilEnd(ours, await ours.request(`${path}/undo`, { method: 'POST' })),
    );
    assert.equal(await countAt(price - 1), count);
    console.log(`The undo takes ${ms.toFixed(0)} ms`);
  });
}

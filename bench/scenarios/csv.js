import Libsql from 'libsql';
import Papa from 'papaparse';
import { printRatio } from '../support/measure.js';
import { makeRows, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog } from '../support/tables.js';
import { contest, fastestPeer, withPeers } from '../writers/contest.js';
import { insertProducts } from '../writers/library-work.js';
import { productRecord } from '../writers/records.js';

const count = 100_000;

/** `rival` is a writer that also gets the rows as CSV, made before the clock starts. */
async function race({ database, catalog, repeats }, label, rival) {
  const rows = makeRows(count);
  const warmUpRows = 10_000;
  const files = new Map([count, warmUpRows].map((length) => [length, toCsv(rows.slice(0, length))]));
  await withServer(database.environment, async (server) => {
    const writers = {
      service: ({ length }) => importAll(server, files.get(length)),
      rival: (someRows, subcategoryIds) => rival(someRows, subcategoryIds, files.get(someRows.length)),
    };
    const times = await contest({ database, catalog, writers, rows, repeats, warmUpRows });
    printRatio(label, times.rival, times.service, count);
  });
}

export async function csvOnTsql({ database, repeats }) {
  const catalog = await connectCatalog(database);
  await withPeers(database.config, insertProducts, async (peers) => {
    const peer = fastestPeer(
      await contest({ database, catalog, writers: peers, rows: makeRows(2000), repeats: 1 }),
    );
    await race({ database, catalog, repeats }, `${peer} writing parsed rows`, peers[peer]);
  });
  await catalog.close();
}

export async function csvOnSqlite({ database, repeats }) {
  const catalog = await connectCatalog(database);
  await race(
    { database, catalog, repeats },
    'parsing and inserting in one loop',
    (_rows, subcategoryIds, file) => {
      const connection = new Libsql(database.path);
      connection.exec('PRAGMA cache_size = -32000; BEGIN IMMEDIATE');
      const { data } = Papa.parse(file.toString(), { header: true });
      const columns = Object.keys(productRecord(data[0], subcategoryIds));
      const insert = connection.prepare(
        `INSERT INTO Product (${columns}) VALUES (${columns.map(() => '?')})`,
      );
      const reported = data.map((row) => {
        const record = { ...productRecord(row, subcategoryIds), sellstartdate: '2026-01-01T00:00:00.000Z' };
        return { productId: insert.run(Object.values(record)).lastInsertRowid };
      });
      connection.exec('COMMIT');
      connection.close();
      return reported;
    },
  );
  await catalog.close();
}

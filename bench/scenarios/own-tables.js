import assert from 'node:assert/strict';
import { resolveMapping } from '../../dist/shared/mapping/resolve/resolve.js';
import { interleave, printRatio, timed } from '../support/measure.js';
import { makeRows } from '../support/rows.js';
import { connectCatalog } from '../support/tables.js';
import { fastestPeer, withPeers } from '../writers/contest.js';
import { insertItems } from '../writers/library-work.js';
import { worker } from '../writers/worker.js';

const count = 4000;

const schema = `
  CREATE TABLE shop.Brand (id int IDENTITY PRIMARY KEY, name nvarchar(50) NOT NULL);
  CREATE TABLE shop.Category (id int IDENTITY PRIMARY KEY, name nvarchar(50) NOT NULL);
  CREATE TABLE shop.Item (
    id int IDENTITY PRIMARY KEY, sku nvarchar(25) NOT NULL, title nvarchar(50) NOT NULL, price money NOT NULL,
    brandid int NOT NULL REFERENCES shop.Brand (id), categoryid int NOT NULL REFERENCES shop.Category (id));
  CREATE INDEX IX_Item_sku ON shop.Item (sku);
  CREATE TABLE shop.Variant (itemid int NOT NULL REFERENCES shop.Item (id), size nvarchar(5) NOT NULL, stock int NOT NULL);
  CREATE INDEX IX_Variant_itemid ON shop.Variant (itemid);`;

const byName = (table, field) => ({
  lookup: { table, match: ['name'], create: true, columns: { name: field } },
});

const mapping = {
  format: 1,
  table: 'shop.Item',
  match: ['sku'],
  columns: {
    sku: 'productNumber',
    title: 'name',
    price: 'listPrice',
    brandid: byName('shop.Brand', 'brand'),
    categoryid: byName('shop.Category', 'category'),
  },
  children: [
    {
      table: 'shop.Variant',
      via: 'itemid',
      each: 'variants',
      match: ['size'],
      columns: { size: 'size', stock: 'stock' },
    },
  ],
};

function makeItems(length) {
  return makeRows(length).map(({ productNumber, name, listPrice, subcategory }, index) => ({
    productNumber,
    name,
    listPrice,
    brand: `Brand ${index % 50}`,
    category: subcategory,
    variants: ['M', 'L'].map((size, at) => ({ size, stock: (index + at) % 90 })),
  }));
}

async function check(database, items, reported) {
  const stored = await database.sql(`SELECT i.id, i.sku, i.title, CAST(i.price AS float) AS price,
      b.name AS brand, c.name AS category, v.size, v.stock
    FROM shop.Item AS i JOIN shop.Brand AS b ON b.id = i.brandid JOIN shop.Category AS c ON c.id = i.categoryid
    LEFT JOIN shop.Variant AS v ON v.itemid = i.id`);
  const expected = items.flatMap(({ productNumber, name, listPrice, brand, category, variants }, index) =>
    variants.map(({ size, stock }) =>
      [
        reported[index].productId,
        productNumber,
        name,
        Number(listPrice),
        brand,
        category,
        size,
        stock,
      ].join(),
    ),
  );
  assert.deepEqual(stored.map((row) => Object.values(row).join()).sort(), expected.sort());
  assert.equal(await database.count('shop.Brand'), new Set(items.map(({ brand }) => brand)).size);
}

/** The worker's write into tables with two lookups, a child list and no unique index. */
export async function ownTables({ database, repeats }) {
  const catalog = await connectCatalog(database);
  async function reset() {
    await database.dropAll();
    await catalog.migrate();
    await database.sql("IF SCHEMA_ID('shop') IS NULL EXEC('CREATE SCHEMA shop')");
    await database.sql(schema);
  }
  async function run(write, items) {
    await reset();
    const { ms, result } = await timed(() => write(items));
    await check(database, items, result);
    return ms;
  }

  await reset();
  const model = { ...resolveMapping({ file: mapping, live: await catalog.readTables() }), hash: 'bench' };
  await withPeers(database.config, insertItems, async (peers) => {
    const writers = Object.entries({ worker: worker(catalog, model), ...peers });
    const items = makeItems(count);
    for (const [, write] of writers) await run(write, items);
    const methods = writers.map(([name, write]) => [name, () => run(write, items)]);
    const times = await interleave(Object.fromEntries(methods), repeats);
    const peer = fastestPeer(times);
    printRatio(`${peer}, the fastest library`, times[peer], times.worker, count);
  });
  await catalog.close();
}

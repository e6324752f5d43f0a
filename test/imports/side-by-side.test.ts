import sql from 'mssql';
import { expect, it, vi } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { useWorld } from '../support/world.js';

const item = (productNumber, more) => ({
  productNumber,
  name: `Lamp ${productNumber}`,
  listPrice: 5,
  ...more,
});
const numbered = (length, make) => Array.from({ length }, (_, at) => make(at));

onBothEngines('small imports that run side by side', (engine) => {
  const world = useWorld(engine);

  /** No call reaches the database until each import has made it. */
  function inStep(method, count) {
    const { catalog } = world;
    const real = catalog[method];
    const held = [];
    vi.spyOn(catalog, method).mockImplementation(async (...args) => {
      if (held.length < count)
        await new Promise((resolve) => held.push(resolve) === count && held.forEach((release) => release()));
      return real(...args);
    });
  }

  async function runTogether(uploads, options) {
    const ids = [];
    for (const upload of uploads) ids.push(await world.submit(upload, options));
    for (const method of ['find', 'write', 'listReceipts', 'recordImport', 'readReceipt'])
      inStep(method, uploads.length);
    await world.drain();
    return Promise.all(ids.map((id) => world.status(id)));
  }

  async function expectOwnIdentities(statuses) {
    const rows = statuses.flatMap((status) => status.results).filter(({ outcome }) => outcome === 'inserted');
    const stored = await world.sql('SELECT ProductNumber AS number, ProductID AS id FROM Production.Product');
    expect(new Map(rows.map(({ productNumber, productId }) => [productNumber, productId]))).toEqual(
      new Map(stored.map(({ number, id }) => [number, id])),
    );
  }

  it('each get their own identities, items, receipt and record', async () => {
    const stockOf = (quantity) => ({ inventory: [{ location: 'Depot', quantity }] });
    const first = await world.run([item('FIRST', stockOf(0))]);
    const uploads = numbered(7, (at) =>
      numbered((at % 3) + 1, (row) => item(`L-${at}-${row}`, stockOf(at * 10 + row))),
    );
    const statuses = await runTogether(uploads);

    expect(statuses.map(({ counts }) => counts.inserted)).toEqual([1, 2, 3, 1, 2, 3, 1]);
    await expectOwnIdentities([first, ...statuses]);
    for (const { productNumber, inventory } of uploads.flat())
      expect((await world.product(productNumber)).inventory).toMatchObject(inventory);
    const records = await world.catalog.listImports('z', 100);
    expect(
      records.map(({ correlationId, summary }) => [correlationId, summary.includes(correlationId)]).sort(),
    ).toEqual([first, ...statuses].map(({ correlationId }) => [correlationId, true]).sort());
  });

  it('each find their own stored products', async () => {
    await world.run(numbered(6, (at) => item(`L-${at}`, { listPrice: 10 + at })));
    const prices = numbered(3, (at) => [at, at + 3].map((n) => ({ productNumber: `L-${n}`, listPrice: 20 })));
    const statuses = await runTogether(prices, { mode: 'upsert' });
    expect(statuses.map(({ results }) => results.map(({ changes }) => Number(changes[0].from)))).toEqual([
      [10, 13],
      [11, 14],
      [12, 15],
    ]);
  });

  it('reject the second of two that bring one product, and no other', async () => {
    const statuses = await runTogether(['A', 'B', 'C', 'C', 'D'].map((number) => [item(number)]));
    const outcomes = statuses.map(({ results: [row] }) => `${row.errors?.[0].code ?? row.outcome}`);
    expect([outcomes[0], outcomes[1], outcomes[4], ...outcomes.slice(2, 4).sort()]).toEqual([
      ...Array(3).fill('inserted'),
      'duplicate',
      'inserted',
    ]);
    await expectOwnIdentities(statuses);
  });

  it('can be undone one by one', async () => {
    const statuses = await runTogether(['A', 'B', 'C'].map((number) => [item(number)]));
    await world.undo(statuses[2]);
    expect((await world.products()).map(({ productNumber }) => productNumber).sort()).toEqual(['A', 'B']);
  });

  it.runIf(engine === 'sqlserver')('share their statements', async () => {
    const query = vi.spyOn(sql.Request.prototype, 'query');
    await runTogether(numbered(6, (at) => [item(`L-${at}`)]));
    const countOf = (part) => query.mock.calls.filter(([text]) => text.includes(part)).length;
    // The first goes at once, and the other five together.
    expect([countOf('BEGIN TRANSACTION'), countOf('INSERT INTO ingest.Import')]).toEqual([2, 2]);
  });
});

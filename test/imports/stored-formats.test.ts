import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { derivedId } from '../../shared/imports/accept/derived-id.js';
import { listImports } from '../../shared/imports/status/list.js';
import { readLatestReport } from '../../shared/imports/reconcile/report.js';
import { onBothEngines } from '../support/engines.js';
import { outcomesOf, useWorld } from '../support/world.js';

/** What a release that wrote format 1 left in storage and in its tables. It is never regenerated. */
const stored = JSON.parse(readFileSync(new URL('../fixtures/format-1.json', import.meta.url), 'utf8'));

onBothEngines('what was stored in format 1', (engine) => {
  const world = useWorld(engine);

  it('opens whole, and its open imports finish', async () => {
    const { blobs, chunks } = world.services.storage;
    const [{ productId }] = (await world.run({ productNumber: 'L', name: 'Lamp', listPrice: 4 })).results;
    for (const [name, base64] of Object.entries(stored.blobs))
      await blobs.put(name, Buffer.from(base64, 'base64'));
    for (const [table, rows] of Object.entries(stored.tables)) {
      for (const row of rows.map((each) => (each.ProductID ? { ...each, ProductID: productId } : each))) {
        const values = Object.values(row).map((value) => `'${String(value).replaceAll("'", "''")}'`);
        await world.sql(`INSERT INTO ${table} (${Object.keys(row)}) VALUES (${values})`);
      }
    }
    for (const message of stored.messages) await chunks.send(message);

    expect(await world.status('ended')).toMatchObject(stored.ended);
    expect(outcomesOf(await world.finish('open'))).toEqual(['updated', 'inserted', 'updated']);
    expect((await world.product('P')).photos).toHaveLength(1);
    expect((await listImports(world.services, 10)).items).toHaveLength(5);
    expect((await readLatestReport(blobs)).trigger).toBe('request');

    // A key still leads to its import, and the same content still counts as the same.
    expect(await derivedId(blobs, 'key', 'order-1')).toBe(stored.keyed);
    expect(
      outcomesOf(await world.finish(await world.submit('sku,name,price\nK,Keyed,1', {}, stored.keyed))),
    ).toEqual(['inserted']);
  });
});

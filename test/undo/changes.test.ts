import { describe, expect, it } from 'vitest';
import { describeChange } from '../../shared/imports/status/describe-change.js';
import { resultLines } from '../../shared/imports/status/results-csv.js';
import { onBothEngines } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { tableContents } from '../support/table-contents.js';
import { useWorld } from '../support/world.js';

onBothEngines('the changes of an upsert', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '3' });
  const stock = (quantity) => [{ location: 'Main', quantity, shelf: 'N/A', bin: 0 }];

  it('are the same in a dry run, for fields, lookups, stock and photos', async () => {
    const bell = { productNumber: 'A', name: 'Bell', listPrice: 14.5, color: 'Red', model: 'Old' };
    const photos = [inline(await image(1), 'old.png')];
    const [{ photoIds }] = (await world.run({ ...bell, inventory: stock(1), photos })).results;
    const row = { ...bell, listPrice: 15, color: null, model: 'New', inventory: stock(2) };
    row.photos = [inline(await image(2), 'new.png')];

    const before = await tableContents(world.database);
    const dry = await world.upsert(row, { dryRun: true });
    expect(await tableContents(world.database)).toEqual(before);
    const real = await world.upsert(row);

    const photoChange = (photoId) => ({
      field: 'photos',
      from: [expect.objectContaining({ photoId: photoIds[0], fileName: 'old.png' })],
      to: [expect.objectContaining({ fileName: 'new.png', ...photoId })],
    });
    const others = [
      { field: 'listPrice', from: '14.5000', to: '15.0000' },
      { field: 'color', from: 'Red', to: null },
      { field: 'model', from: 'Old', to: 'New' },
      { field: 'inventory', from: stock(1), to: stock(2) },
    ];
    expect(new Set(dry.results[0].changes)).toEqual(new Set([...others, photoChange()]));
    expect(new Set(real.results[0].changes)).toEqual(
      new Set([...others, photoChange({ photoId: real.results[0].photoIds[0] })]),
    );
    expect(dry.changedFields).toEqual({ listPrice: 1, color: 1, model: 1, inventory: 1, photos: 1 });
    expect(real.changedFields).toEqual(dry.changedFields);
  });

  it('warn of a price that moves fivefold or to 0, and are counted over all chunks', async () => {
    const prices = ['10.01', '49.99', '50', '2.01', '2', '0', '10'];
    await world.run(products(8, 'P', (index) => ({ listPrice: index === 7 ? 0 : 10 })));
    const rows = products(8, 'P', (index) => ({ listPrice: prices[index] ?? 99 }));
    const status = await world.upsert([{ ...rows[0], color: 'Red' }, ...rows.slice(1)]);

    expect(status).toMatchObject({
      changedFields: { listPrice: 7, color: 1 },
      largeChanges: 3,
      warnings: [expect.stringContaining('In 3 rows')],
    });
    expect(status.results[6]).not.toHaveProperty('changes', expect.anything());
    const { results } = await world.status(status.correlationId, { warning: 'large_change' });
    expect(results.map(({ row }) => row)).toEqual([3, 5, 6]);
    expect(resultLines(results, false)).toContain('listPrice: 10.0000 → 50.0000');
  });

  it('leave no note for a plain insert', async () => {
    await world.run(products(7));
    for (const table of ['Journal', 'KeptValue', 'Mark'])
      expect(await world.count(`ingest.${table}`)).toBe(0);
  });
});

describe('a change in words', () => {
  it.each([
    [null, '(none)', 'a: (none) → "(none)"'],
    ['x; y', 'two\nlines', 'a: "x; y" → "two\\nlines"'],
    [['red'], [], 'a: [red] → []'],
    [
      [
        { at: 'N', n: 1 },
        { at: 'S', n: 1 },
      ],
      [
        { at: 'N', n: 2 },
        { at: 'S', n: 1 },
      ],
      'a: [{at N, n 1}] → [{at N, n 2}]',
    ],
  ])('tells %j from %j', (from, to, text) => {
    expect(describeChange({ field: 'a', from, to })).toBe(text);
  });
});

import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { CulpritSearch } from '../../shared/imports/work/culprit-search.js';
import { onBothEngines } from '../support/engines.js';
import { products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

/** Searches with a stop after every trial, and only the stored note to go on from. */
async function search(count, isWrong) {
  const rows = Array.from({ length: count }, (_, index) => ({ row: index + 1, values: {} }));
  const culprits = [];
  let trials = 0;
  async function trial(tried) {
    trials++;
    return tried.some(({ row }) => isWrong(row)) ? { kind: 'refused', message: 'no' } : undefined;
  }
  for (let note, isDone = false; !isDone;) {
    const resumed = new CulpritSearch(rows, note && JSON.parse(note));
    isDone = await resumed.run(trial, 0, (row) => culprits.push(row));
    note = JSON.stringify(resumed.note);
  }
  return { culprits, trials };
}

it('finds exactly the wrong rows, in fewer than two trials a row', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.boolean(), { minLength: 10, maxLength: 120, size: 'max' }),
      async (wrong) => {
        const { culprits, trials } = await search(wrong.length, (row) => wrong[row - 1]);
        expect(culprits).toEqual(wrong.flatMap((isWrong, index) => (isWrong ? [index + 1] : [])));
        expect(trials).toBeLessThan(2 * wrong.length);
      },
    ),
    { seed: 12 },
  );
});

it('needs few trials for one wrong row of 2,000, and one a row when all are wrong', async () => {
  for (const wrong of [1, 667, 1333, 2000])
    expect((await search(2000, (row) => row === wrong)).trials).toBeLessThan(35);
  expect((await search(2000, () => true)).trials).toBe(2011);
});

onBothEngines('a trigger that refuses most of a chunk', (engine) => {
  const world = useWorld(engine);
  const rows = products(41, 'P', (index) => ({ color: index < 40 ? 'Pink' : 'Red' }));
  const expected = [...Array(40).fill('rejected:database_rule'), 'inserted'];
  const refusalsLogged = () => world.lines.filter((line) => line.includes('refused row')).length;

  beforeEach(() =>
    world.sql(
      engine === 'sqlite'
        ? "CREATE TRIGGER NoPink BEFORE INSERT ON Product WHEN new.Color = 'Pink' BEGIN SELECT RAISE(ABORT, 'no'); END"
        : `CREATE TRIGGER Production.NoPink ON Production.Product AFTER INSERT AS
           BEGIN IF EXISTS (SELECT 1 FROM inserted WHERE Color = 'Pink') THROW 50001, 'no', 1; END`,
    ),
  );
  afterEach(() => world.sql('DROP TRIGGER Production.NoPink'));

  it('costs about one write a row', async () => {
    const write = vi.spyOn(world.catalog, 'write');
    expect(outcomesOf(await world.run(rows))).toEqual(expected);
    expect(write.mock.calls.length).toBeLessThan(55);
  });

  it('is searched in several short runs when each write is slow, and no row twice', async () => {
    const id = await world.submit(rows);
    const { write } = world.catalog;
    let now = Date.now();
    vi.spyOn(Date, 'now').mockImplementation(() => now);
    vi.spyOn(world.catalog, 'write').mockImplementation((...args) => ((now += 2000), write(...args)));

    const runsMs = [];
    for (let [message] = await world.take(); message; [message] = await world.take()) {
      const start = now;
      await world.deliver(message);
      runsMs.push(now - start);
    }
    expect(outcomesOf(await world.status(id))).toEqual(expected);
    expect(Math.max(...runsMs)).toBeLessThan(30_000);
    expect(refusalsLogged()).toBe(40);
  });

  it('keeps what it has found through an outage', async () => {
    const { write } = world.catalog;
    let writes = 0;
    vi.spyOn(world.catalog, 'write').mockImplementation(async (...args) => {
      if ([30, 31].includes(++writes)) throw new CatalogError('unavailable', 'down');
      return write(...args);
    });
    expect(outcomesOf(await world.run(rows))).toEqual(expected);
    expect(world.lines.join()).toContain('waits 1 s for the database');
    expect(refusalsLogged()).toBe(40);
  });
});

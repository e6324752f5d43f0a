// UNDO_HISTORIES=200 tries more histories, and UNDO_SEED=1000 other ones. A test's title has the seed that repeats it.
import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Dice } from '../mapping/random/dice.js';
import { mappingFor } from '../mapping/random/mapping-for.js';
import { RowMaker } from '../mapping/random/random-rows.js';
import { randomSchema } from '../mapping/random/random-schema.js';
import { sharedObjects, statementsFor, tenants } from '../mapping/random/statements.js';
import { shopMapping, shopTables } from '../mapping/shop.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline } from '../support/samples.js';
import { builtInClocks, tableContents } from '../support/table-contents.js';
import { useWorld } from '../support/world.js';
import { oddMapping, oddTables } from './odd-shop.js';

const settings = { CHUNK_ROWS: '3' };
const numbers = [0, 1, 2, 3, 4, 5, 6, 7];
const firstSeed = Number(process.env.UNDO_SEED ?? 0);
const seedsOn = (engine) =>
  Array.from(
    { length: Number(process.env.UNDO_HISTORIES ?? (engine === 'sqlite' ? 3 : 1)) },
    (_, at) => firstSeed + at,
  );

let photos;
beforeAll(async () => {
  photos = await Promise.all(
    [1, 2, 3, 4].map(async (number) => inline(await image(number), `${number}.png`)),
  );
});

/** `choices` has, for each optional field, the values that it may get. */
function rowMaker(dice, choices) {
  return (number) => {
    const row = {
      productNumber: `N-${number}`,
      name: `Thing ${number}${dice.oneOf(['', '', ' ü'])}`,
      listPrice: dice.between(0, 99) / 4,
    };
    for (const [field, values] of Object.entries(choices))
      if (dice.chance(50)) row[field] = dice.oneOf(values);
    if (dice.chance(40)) row.photos = dice.someOf(photos, 0, 3);
    const locations = dice.someOf(['North', 'South'], 0);
    if (dice.chance(50))
      row.inventory = locations.map((location) => ({ location, quantity: dice.between(0, 3) }));
    return row;
  };
}

const tags = [[], ['red'], ['red', 'big'], ['big', 'new', 'red']];

/** The order of a list with no position is the database's to choose, as with GUIDs for keys. */
function inAnyOrder(value) {
  if (typeof value !== 'object' || value === null || value.field === 'photos') return value;
  if (Array.isArray(value)) return value.map((item) => JSON.stringify(inAnyOrder(item))).sort();
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((name) => [name, inAnyOrder(value[name])]),
  );
}

/** What `changes` must say, by what the catalog read before and after. */
function expectChanges({ results }, before, after) {
  for (const { productId, changes } of results.filter(({ outcome }) => outcome === 'updated')) {
    const [was, is] = [before, after].map((products) =>
      products.find((each) => each.productId === productId),
    );
    const fields = Object.keys(is).filter((field) => !['version', 'modifiedDate'].includes(field));
    const differing = fields.filter((field) => !isDeepStrictEqual(was[field], is[field]));
    const reported = changes.filter(
      ({ field, from, to }) => field !== 'photos' || !isDeepStrictEqual(from, to),
    );
    expect(inAnyOrder(reported)).toEqual(
      inAnyOrder(differing.map((field) => ({ field, from: was[field], to: is[field] }))),
    );
  }
}

/** Applies random imports, and takes them back from the last to the first. Some undos are undone and done again. */
async function thereAndBack(world, dice, { rowOf, findingField = 'productNumber', clocks, afterFirst }) {
  const contents = () => tableContents(world.database, clocks);
  const send = (mode) => {
    const rows = dice.someOf(numbers, 2, 6).map(rowOf);
    return world.run(mode === 'delete' ? rows.map((row) => ({ [findingField]: row[findingField] })) : rows, {
      mode,
    });
  };
  async function checked(run) {
    const before = await world.products();
    const status = await run();
    expectChanges(status, before, await world.products());
    return status;
  }
  async function undo(first, expected) {
    const status = await checked(() => world.undo(first));
    const { inserted, updated, deleted } = first.counts;
    expect(status.results.flatMap(({ errors = [] }) => errors)).toEqual([]);
    expect(status.counts).toMatchObject({ inserted: deleted, updated, deleted: inserted, unchanged: 0 });
    expect(await contents()).toEqual(expected);
    return status;
  }

  if (afterFirst) await send('insert').then(afterFirst);
  const history = [];
  for (const mode of [
    'insert',
    ...dice.someOf(['upsert', 'upsert', 'upsert', 'delete', 'delete', 'insert'], 5, 5),
  ]) {
    const before = await contents();
    history.push({ before, status: await checked(() => send(mode)), after: await contents() });
  }
  expect(history.filter(({ before, after }) => !isDeepStrictEqual(before, after)).length).toBeGreaterThan(1);

  for (const { before, status, after } of history.reverse()) {
    const undone = await undo(status, before);
    if (dice.chance(30)) await undo(await undo(undone, after), before);
  }
}

onBothEngines('undoing a random history of the built-in mapping', (engine) => {
  const world = useWorld(engine, settings);
  const choices = {
    color: ['Red', 'Blue', null],
    subcategory: ['Road', 'Trail', null],
    model: ['One', 'Two', 'Über', null],
    weight: [1.25, 3, null],
    sellEndDate: ['2090-01-02T03:04:05.007Z', null],
  };

  it.each(seedsOn(engine))('leaves the tables as they were, with seed %i', (seed) => {
    const dice = new Dice(seed);
    const plainRow = rowMaker(dice, choices);
    const rowOf = (number) => {
      const row = plainRow(number);
      return row.subcategory ? { ...row, category: 'Bikes' } : row;
    };
    return thereAndBack(world, dice, { rowOf, clocks: builtInClocks });
  });
});

onBothEngines("undoing a random history of a user's own tables", (engine) => {
  const world = useMappedWorld(engine);
  afterAll(async () => {
    await world.database.dropAll();
    if (engine === 'sqlserver') for (const statement of sharedObjects.drop) await world.sql(statement);
  });

  it.each(seedsOn(engine))('leaves a shop as it was, with seed %i', async (seed) => {
    await world.start(shopTables, shopMapping, settings);
    const dice = new Dice(seed);
    const category = ['Bikes', 'Bikes > Road', 'Parts > Brakes > Pads', null];
    const rowOf = rowMaker(dice, {
      brand: ['Acme', 'Zed', null],
      category,
      tags,
      status: ['draft', 'live'],
      note: ['a', "b's"],
    });
    await thereAndBack(world, dice, { rowOf, clocks: ['Item.ChangedAt'] });
  });

  it.each(seedsOn(engine))('leaves odd tables as they were, with seed %i', async (seed) => {
    await world.start(oddTables, oddMapping, settings);
    const dice = new Dice(seed);
    const rowOf = rowMaker(dice, { model: ['Acme', 'Zed', 'Über', null], color: ['Red', 'Blue'], tags });
    const [bytes, bell] =
      engine === 'sqlite' ? ["x'00ff10'", "'a' || char(7)"] : ['0x00ff10', "N'a' + NCHAR(7)"];
    const afterFirst = () =>
      world.sql(
        `UPDATE shop.Article SET Memo = ${bell}, Manual = ${bytes}, Rating = 0.1 + 0.2e0, Seen = '2020-02-03T04:05:06.997'`,
      );
    await thereAndBack(world, dice, { rowOf, afterFirst });
  });

  it.each(seedsOn(engine))('leaves a random schema as it was, with seed %i', async (seed) => {
    const dice = new Dice(seed);
    const schema = randomSchema(dice, engine, seed);
    // Babelfish cannot give the rows of such tables their old identities.
    if (world.database.isBabelfish)
      for (const table of schema.tables) table.name = table.name.replace(/[\s.]/g, '_');
    await world.start(statementsFor(schema), mappingFor(schema.product, tenants.own), settings);
    const maker = new RowMaker(dice, schema);
    await thereAndBack(world, dice, {
      rowOf: (number) => maker.row(number),
      findingField: schema.product.label.field,
    });
  });
});

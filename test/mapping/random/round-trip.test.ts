// RANDOM_SCHEMAS=500 tries more schemas, and RANDOM_SEED=1000 other ones. A test's title has the seed that repeats it.
import { afterAll, expect, it, onTestFailed } from 'vitest';
import { onBothEngines } from '../../support/engines.js';
import { useMappedWorld } from '../../support/mapped-world.js';
import { columnTypes } from './column-types.js';
import { Dice } from './dice.js';
import { keyKindsOn } from './key-kinds.js';
import { mappingFor } from './mapping-for.js';
import { RowMaker } from './random-rows.js';
import { randomSchema } from './random-schema.js';
import { sharedObjects, statementsFor, tenants } from './statements.js';
import { Tenant } from './tenant.js';

const usualCounts = { sqlite: 10, sqlserver: 11 };
const firstSeed = Number(process.env.RANDOM_SEED ?? 0);

function randomCase(engine, seed) {
  const dice = new Dice(seed);
  const schema = randomSchema(dice, engine, seed);
  const maker = new RowMaker(dice, schema);
  if (engine === 'sqlserver' && seed % 10 === 9)
    return { seed, schema, rows: maker.crowd(), changedRows: maker.crowd(true), chunkRows: 100 };

  // Shuffled, so that the order of the rows is not that of any column.
  const numbers = dice.someOf([0, 1, 2, 3, 4, 5, 6, 7], 8);
  const stored = numbers.slice(0, 6);
  const rows = stored.map((number) => maker.row(number));
  const changedRows = dice.someOf(numbers, 7).map((number) => maker.row(number, stored.includes(number)));
  return { seed, schema, rows, changedRows, chunkRows: 4 };
}

function randomCases(engine, first, count) {
  return Array.from({ length: count }, (_, index) => randomCase(engine, first + index));
}

onBothEngines('random schemas', (engine) => {
  const world = useMappedWorld(engine);
  afterAll(async () => {
    await world.database.dropAll();
    if (engine === 'sqlserver') for (const statement of sharedObjects.drop) await world.sql(statement);
  });

  async function roundTrip({ schema, rows, changedRows, chunkRows }) {
    const { product, isScoped } = schema;
    const [own, other] = [tenants.own, tenants.other].map((number) => new Tenant(world, schema, number));
    const settings = { CHUNK_ROWS: String(chunkRows) };
    await world.start(
      statementsFor(schema),
      mappingFor(product, isScoped ? other.number : own.number),
      settings,
    );
    if (isScoped) {
      await other.send("another tenant's insert", rows, 'insert');
      await world.useMapping(mappingFor(product, own.number), settings);
    }

    await own.send('insert', rows, 'insert');
    await own.send('upsert of the same rows', rows, 'upsert');
    await own.send('upsert of changed rows', changedRows, 'upsert');
    await own.sendExport('csv');
    await own.sendExport('ndjson');
    const stored = await other.checkTables("the other tenant's rows");
    const labels = new Set([...rows, ...changedRows].map((row) => row[product.label.field]));
    expect(stored.rows.get(product)).toHaveLength(labels.size + (isScoped ? rows.length : 0));
  }

  const count = Number(process.env.RANDOM_SCHEMAS ?? usualCounts[engine]);
  for (const each of randomCases(engine, firstSeed, count)) {
    it(`keeps what is sent, with seed ${each.seed} (${each.schema.product.kind.title})`, async () => {
      onTestFailed(() => {
        const { schema, rows, changedRows } = each;
        const mapping = mappingFor(schema.product, tenants.own);
        console.log(statementsFor(schema).join(';\n'));
        console.log(JSON.stringify({ mapping, rows, changedRows }));
      });
      await roundTrip(each);
    });
  }

  it('has every kind of key, type and table among the usual schemas', () => {
    const schemas = randomCases(engine, 0, usualCounts[engine]).map(({ schema }) => schema);
    const tables = schemas.flatMap((schema) => schema.tables);
    const types = tables.flatMap(({ columns }) => columns.map(({ type }) => type));
    expect(new Set(schemas.map(({ product }) => product.kind))).toEqual(new Set(keyKindsOn(engine)));
    expect(columnTypes.filter((type) => !types.includes(type))).toEqual([]);

    const traits = {
      scoped: ({ tenant }) => tenant,
      tree: ({ parent }) => parent,
      'nested lookup': ({ match }) => match.length > 1,
      'lookup that is not created': ({ lookups }) => lookups.some(({ creates }) => !creates),
      'one row': ({ shape }) => shape === 'one row',
      'merged objects': ({ shape, replaces }) => shape === 'objects' && !replaces,
      'replaced objects': ({ shape, replaces }) => shape === 'objects' && replaces,
      links: ({ shape }) => shape === 'links',
      positions: ({ position }) => position,
    };
    expect(Object.keys(traits).filter((trait) => !tables.some(traits[trait]))).toEqual([]);
  });
});

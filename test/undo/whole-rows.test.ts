import { expect, it } from 'vitest';
import { shopMapping, shopTables } from '../mapping/shop.js';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { products } from '../support/samples.js';
import { tableContents } from '../support/table-contents.js';
import { outcomesOf } from '../support/world.js';

const unnamedColumns = {
  sqlserver: [
    ['bigint', '9007199254740993'],
    ['decimal(38,10)', '1234567890123456789012345678.0123456789'],
    ['money', '922337203685477.5807'],
    ['real', '0.1'],
    ['float', '1.7976931348623157e308'],
    ['bit', '0'],
    ['char(5)', "' a'"],
    ['nvarchar(20)', "N' \"ü\\ 日本 '"],
    ['nvarchar(20)', "N''"],
    ['nvarchar(max)', "REPLICATE(CAST(N'é\"' AS nvarchar(max)), 9000)"],
    ['ntext', "N'old ü'"],
    ['xml', '\'<a b="1">ü</a>\''],
    ['date', "'0001-01-01'"],
    ['time(6)', "'23:59:59.123456'"],
    ['smalldatetime', "'2020-02-03T04:05:00'"],
    ['datetime2(6)', "'2020-02-03T04:05:06.123456'"],
    ['datetimeoffset(3)', "'2020-02-03T04:05:06.123+05:30'"],
    ['uniqueidentifier', "'AAAAAAA0-0B7D-4E59-9A41-5C8D2E7F1B30'"],
    ['binary(4)', '0x0100'],
    ['varbinary(9)', '0x'],
    ['image', '0x00ff'],
  ],
  sqlite: [
    ['INTEGER', '9007199254740993'],
    ['REAL', '0.1 + 0.2'],
    ['NUMERIC', '1e-7'],
    ['TEXT', "' \"ü\\ 日本 '"],
    ['TEXT', "''"],
    ['TEXT', "'007'"],
    ['BLOB', "x''"],
    ['BLOB', "'text in a blob'"],
    ['', '1.5'],
    ['DATETIME', "'2020-02-03 04:05'"],
    ['DATETIME', '1580702706'],
    ['BOOLEAN', "'yes'"],
    ['INTEGER', "'n/a'"],
    ['DECIMAL(9,2)', '1.23456'],
  ],
};

onBothEngines('an undo of rows with more than the mapping names', (engine) => {
  const world = useMappedWorld(engine);
  const contents = () => tableContents(world.database, ['Item.ChangedAt']);

  it('brings back columns of every type, to the last digit', async () => {
    const columns = unnamedColumns[engine].map(([type, value], at) => ({ name: `Extra${at}`, type, value }));
    const tables = ['Item', 'Stock'];
    await world.start(shopTables, shopMapping);
    for (const table of tables) {
      for (const { name, type } of columns)
        await world.sql(`ALTER TABLE shop.${table} ADD ${name} ${type} NULL`);
      await world.sql(`ALTER TABLE shop.${table} ADD Twice AS (ItemId * 2)`);
    }
    await world.run(products(3, 'P', () => ({ location: 'North', quantity: 1 })));
    const values = columns.map(({ name, value }) => `${name} = ${value}`).join(', ');
    for (const table of tables) await world.sql(`UPDATE shop.${table} SET ${values} WHERE ItemId < 3`);

    // The drivers round some of these, so the database spells them.
    const spell = (name) => (engine === 'sqlite' ? `quote(${name})` : `CAST(${name} AS nvarchar(max))`);
    const spelt = columns
      .filter(({ type }) => !/binary|image/.test(type))
      .map(({ name }) => `${spell(name)} AS ${name}`);
    const exactly = async () => [
      await contents(),
      ...(await Promise.all(
        tables.map((table) => world.rows(`SELECT ${spelt} FROM shop.${table} ORDER BY ItemId`)),
      )),
    ];
    const before = await exactly();

    const emptied = await world.upsert({ productNumber: 'P-0', inventory: null });
    const deleted = await world.delete(products(3));
    const back = await world.undo(deleted);
    expect(outcomesOf(back)).toEqual(Array(3).fill('inserted'));
    expect(outcomesOf(await world.undo(emptied))).toEqual(['updated']);
    expect(await exactly()).toEqual(before);
  });

  it('is not misled by what triggers write, and leaves their log', async () => {
    const log = "INSERT INTO shop.Log (Deed) VALUES ('gone');";
    const triggers =
      engine === 'sqlite'
        ? [
            "CREATE TRIGGER Seen AFTER INSERT ON shop.Item BEGIN UPDATE Item SET Stamp = 'x' || NEW.ItemId WHERE ItemId = NEW.ItemId; END",
            `CREATE TRIGGER Gone AFTER DELETE ON shop.Item BEGIN ${log} END`,
          ]
        : [
            'CREATE TRIGGER shop.Seen ON shop.Item AFTER INSERT AS UPDATE shop.Item SET Stamp = NEWID() WHERE ItemId IN (SELECT ItemId FROM inserted)',
            `CREATE TRIGGER shop.Gone ON shop.Item AFTER DELETE AS ${log}`,
          ];
    const more = [
      'ALTER TABLE shop.Item ADD Stamp varchar(40) NULL',
      'CREATE TABLE shop.Log (LogId int IDENTITY PRIMARY KEY, Deed varchar(9))',
    ];
    await world.start([...shopTables, ...more, ...triggers], shopMapping);

    const inserted = await world.run(products(1));
    const back = await world.undo(await world.delete(products(1)));
    expect(back.results).toMatchObject([{ outcome: 'inserted', productId: 1 }]);
    expect(outcomesOf(await world.undo(inserted))).toEqual(['deleted']);
    expect(await world.count('shop.Log')).toBe(2);
  });
});

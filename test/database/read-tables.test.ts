import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { literalOf } from '../../shared/database/default-literal.js';
import { Database } from '../../shared/database/sqlite/database.js';
import { readTables as readSqliteTables } from '../../shared/database/sqlite/read-tables.js';
import { Connection } from '../../shared/database/sqlserver/connection.js';
import { readTables } from '../../shared/database/sqlserver/read-tables.js';
import { sequenceOf } from '../../shared/database/sqlserver/sequence-default.js';
import { nearest } from '../../shared/values/nearest.js';
import { openDatabase } from '../support/database.js';
import { onTsql } from '../support/engines.js';
import { newFolder } from '../support/folders.js';

function columnsOf(table) {
  return Object.fromEntries(table.columns.map(({ name, ...facts }) => [name, facts]));
}

describe('reading tables, on SQLite', () => {
  function read(ddl) {
    const db = new Database(join(newFolder(), 'tables.db'));
    try {
      db.exec(ddl);
      return readSqliteTables(db);
    } finally {
      db.close();
    }
  }

  it('gives types, defaults and generated columns', () => {
    const [table, ...others] = read(`
      CREATE TABLE "My ""Item"".x" (Id INTEGER PRIMARY KEY AUTOINCREMENT, "Na]me" VarChar (20) NOT NULL DEFAULT 'it''s',
        [order] DECIMAL(8, 2) DEFAULT (-1.5), Plain DEFAULT NULL, Live BOOLEAN DEFAULT TRUE,
        Made DATETIME DEFAULT CURRENT_TIMESTAMP, Twice INT AS ([order] * 2));
      CREATE VIEW Seen AS SELECT 1 AS One;
      CREATE VIRTUAL TABLE Search USING fts5(Body);`);
    expect(others).toEqual([]);
    expect(table).toMatchObject({ name: 'My "Item".x', primaryKey: ['Id'], unique: [['Id']] });
    expect(columnsOf(table)).toStrictEqual({
      Id: { type: 'integer', isNullable: false, hasDefault: false, identity: 'ascending' },
      'Na]me': {
        type: 'varchar(20)',
        isNullable: false,
        hasDefault: true,
        defaultLiteral: "it's",
        collation: 'BINARY',
      },
      order: { type: 'decimal(8,2)', isNullable: true, hasDefault: true, defaultLiteral: '-1.5' },
      Plain: { type: '', isNullable: true, hasDefault: false, collation: 'BINARY' },
      Live: { type: 'boolean', isNullable: true, hasDefault: true, defaultLiteral: '1' },
      Made: { type: 'datetime', isNullable: true, hasDefault: true },
      Twice: { type: 'int', isNullable: true, hasDefault: false, isGenerated: true },
    });
  });

  it.each([
    ['(Id INTEGER, PRIMARY KEY (Id))', 'ascending'],
    ['(Id INT PRIMARY KEY)', undefined],
    ['(Id INTEGER PRIMARY KEY DESC)', undefined],
    ['(Id INTEGER PRIMARY KEY) WITHOUT ROWID', undefined],
    ['(Id INTEGER, B INTEGER, PRIMARY KEY (Id, B))', undefined],
  ])('knows whether the key of %s is the rowid', (body, identity) => {
    const [{ columns }] = read(`CREATE TABLE T ${body}`);
    expect([columns[0].identity, columns[0].isNullable]).toEqual([identity, false]);
  });

  it('gives collations, and sees through indexes that take away letter case', () => {
    const [table] = read(`
      CREATE TABLE T (A TEXT COLLATE nocase, B TEXT COLLATE RTRIM, C TEXT, "D, (d" TEXT, E TEXT, FoldedE TEXT, F TEXT, N INT);
      CREATE UNIQUE INDEX c ON T (C COLLATE NOCASE);
      CREATE UNIQUE INDEX "d(" ON T (N, /* why, not */ LOWER("d, (d") DESC);
      CREATE UNIQUE INDEX e ON T (coalesce(FoldedE, lower(E)));
      CREATE UNIQUE INDEX f ON T (F) WHERE N > 0;
      CREATE UNIQUE INDEX g ON T (substr(F, 1, 2));`);
    const collations = table.columns.map(({ collation }) => collation ?? '-').join(' ');
    expect(collations).toBe('NOCASE RTRIM NOCASE NOCASE NOCASE BINARY BINARY -');
    expect(columnsOf(table).E.foldedIn).toBe('FoldedE');
    expect(table).toMatchObject({
      primaryKey: [],
      unique: [['C'], ['E'], ['N', 'D, (d']],
      partlyUnique: [['F']],
    });
  });

  it('completes foreign keys, and drops those that lead nowhere', () => {
    const [child] = read(`
      CREATE TABLE Parent (A INT, B INT, Code TEXT UNIQUE, PRIMARY KEY (B, A));
      CREATE TABLE Child (X INT, Y INT, Z TEXT REFERENCES PARENT (code), Lost INT REFERENCES Gone,
        FOREIGN KEY (x, y) REFERENCES parent);`);
    expect(child.foreignKeys).toEqual([
      { columns: ['X', 'Y'], target: { name: 'Parent' }, targetColumns: ['B', 'A'] },
      { columns: ['Z'], target: { name: 'Parent' }, targetColumns: ['Code'] },
    ]);
  });
});

onTsql('reading tables', (engine) => {
  const drops = [
    'VIEW IF EXISTS ReadTest.Seen',
    'TABLE IF EXISTS ReadTest."Order"',
    'TABLE IF EXISTS ReadTest.[My Item.x]',
    'SEQUENCE IF EXISTS ReadTest.Numbers',
    'TYPE IF EXISTS ReadTest.Label',
    'SCHEMA IF EXISTS ReadTest',
  ];
  let database, connection, tables;

  async function dropAll() {
    for (const drop of drops) await database.sql(`DROP ${drop}`);
  }

  beforeAll(async () => {
    database = await openDatabase(engine);
    connection = new Connection(database.config);
    await dropAll();
    if (database.isBabelfish)
      await database.sql("EXEC sp_babelfish_configure 'escape_hatch_rowversion', 'ignore'");
    for (const batch of [
      'CREATE SCHEMA ReadTest',
      'CREATE TYPE ReadTest.Label FROM nvarchar(40) NOT NULL',
      'CREATE SEQUENCE ReadTest.Numbers AS int START WITH 1',
      `CREATE TABLE ReadTest.[My Item.x] (ItemID int IDENTITY(-1, -1) PRIMARY KEY, [Na me] ReadTest.Label,
        "A]b" varchar(10) COLLATE Latin1_General_CS_AS DEFAULT 'it''s', Price numeric(8, 2) DEFAULT ((-1.5)),
        Small float(24), Made datetime2(3) DEFAULT GETDATE(), Opens time(0), Zoned datetimeoffset(2),
        Drawn int DEFAULT (NEXT VALUE FOR ReadTest.Numbers), Twice AS Drawn * 2, Stamp rowversion,
        [名前Ab] nvarchar(max) DEFAULT N'名é', Nothing int DEFAULT NULL, Owner sysname, Bytes varbinary(max))`,
      'CREATE UNIQUE INDEX Pair ON ReadTest.[My Item.x] (Small, Price DESC) INCLUDE (Made)',
      'CREATE UNIQUE INDEX Partly ON ReadTest.[My Item.x] (Drawn) WHERE Drawn IS NOT NULL',
      `CREATE TABLE ReadTest."Order" (Line int IDENTITY, ItemID int NOT NULL REFERENCES ReadTest.[My Item.x] (ItemID),
        UpLine int, UpItem int, PRIMARY KEY (ItemID, Line),
        FOREIGN KEY (UpItem, UpLine) REFERENCES ReadTest."Order" (ItemID, Line))`,
      'CREATE VIEW ReadTest.Seen AS SELECT 1 AS One',
    ])
      await database.sql(batch);
    tables = (await readTables(connection.run)).filter(({ schema }) => schema === 'ReadTest');
  });

  afterAll(async () => {
    await dropAll();
    await connection.close();
    await database.close();
  });

  it('gives names as they were declared, and no views', () => {
    expect(tables.map(({ name }) => name)).toEqual(['My Item.x', 'Order']);
  });

  it('gives types, defaults and generated columns', () => {
    const optional = { isNullable: true, hasDefault: false };
    const filled = { isNullable: true, hasDefault: true };
    const required = { isNullable: false, hasDefault: false };
    const collation = expect.any(String);
    expect(columnsOf(tables[0])).toStrictEqual({
      ItemID: { type: 'int', ...required, identity: 'descending' },
      'Na me': { type: 'nvarchar(40)', ...required, collation },
      'A]b': { type: 'varchar(10)', ...filled, defaultLiteral: "it's", collation, codePage: 1252 },
      Price: { type: 'decimal(8,2)', ...filled, defaultLiteral: '-1.5' },
      Small: { type: 'real', ...optional },
      Made: { type: 'datetime2(3)', ...filled },
      Opens: { type: 'time(0)', ...optional },
      Zoned: { type: 'datetimeoffset(2)', ...optional },
      Drawn: {
        type: 'int',
        ...filled,
        sequence: { schema: 'ReadTest', name: expect.stringMatching(/^numbers$/i) },
      },
      Twice: { type: 'int', ...optional, isGenerated: true },
      Stamp: { type: 'timestamp', isNullable: expect.any(Boolean), hasDefault: false, isGenerated: true },
      名前Ab: { type: 'nvarchar(max)', ...filled, defaultLiteral: '名é', collation },
      Nothing: { type: 'int', ...optional },
      Owner: { type: 'nvarchar(128)', ...required, collation },
      Bytes: { type: 'varbinary(max)', ...optional },
    });
    expect(columnsOf(tables[1]).Line.identity).toBe('ascending');
  });

  it('gives a collation that a COLLATE clause takes', async () => {
    const { collation } = columnsOf(tables[0])['A]b'];
    expect(await database.sql(`SELECT 1 AS one WHERE 'a' COLLATE ${collation} = 'A'`)).toEqual([]);
  });

  it('gives keys in their order, without included columns, and filtered ones apart', () => {
    expect(tables[0]).toMatchObject({ unique: [['ItemID'], ['Small', 'Price']], partlyUnique: [['Drawn']] });
    expect(tables[1].primaryKey).toEqual(['ItemID', 'Line']);
    expect(tables[1].foreignKeys).toEqual([
      { columns: ['ItemID'], target: { schema: 'ReadTest', name: 'My Item.x' }, targetColumns: ['ItemID'] },
      {
        columns: ['UpItem', 'UpLine'],
        target: { schema: 'ReadTest', name: 'Order' },
        targetColumns: ['ItemID', 'Line'],
      },
    ]);
  });
});

describe('defaults as SQL Server spells them', () => {
  it.each([
    ['((0))', '0'],
    ["(N'a (b)')", 'a (b)'],
    ["('')", ''],
    ['(CONVERT([bit],(1)))', '1'],
    ['(CONVERT([decimal](18,2),(0),(0)))', '0'],
    ['((1)+(2))', undefined],
    ["('a'+'b')", undefined],
    ['(getdate())', undefined],
  ])('%s', (definition, literal) => {
    expect(literalOf(definition)).toBe(literal);
  });

  it.each([
    ['(NEXT VALUE FOR [a.b].[c]]d])', { schema: 'a.b', name: 'c]d' }],
    ['(NEXT VALUE FOR [Ids])', { schema: 'shop', name: 'Ids' }],
    ['(NEXT VALUE FOR [Other])', { schema: 'dbo', name: 'Other' }],
    ['(NEXT VALUE FOR [a].[b]+(1))', undefined],
  ])('%s', (definition, sequence) => {
    expect(sequenceOf(definition, 'shop', [{ schema: 'shop', name: 'Ids' }])).toEqual(sequence);
  });
});

it('finds the nearest names, in any letter case', () => {
  expect(nearest('PRODUCT', ['Orders', 'Produce', 'product'], 2)).toEqual(['product', 'Produce']);
});

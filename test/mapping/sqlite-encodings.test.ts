import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Database } from '../../shared/database/sqlite/database.js';
import { readTables } from '../../shared/database/sqlite/read-tables.js';
import { newFolder } from '../support/folders.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { image, inline } from '../support/samples.js';
import { outcomesOf } from '../support/world.js';

const inLatin1 = (text) => `CAST(x'${Buffer.from(text, 'latin1').toString('hex')}' AS TEXT)`;

describe('SQLite rows that another program wrote in Latin-1', () => {
  const world = useMappedWorld('sqlite');

  async function startWithOneRow(columns = {}) {
    await world.start(['CREATE TABLE Item (Code TEXT PRIMARY KEY, Name TEXT, Price INT, Photo BLOB)'], {
      table: 'Item',
      match: ['Code'],
      columns: { Code: 'code', Name: 'name', Price: 'price', ...columns },
    });
    await world.sql(`INSERT INTO Item VALUES ('A', ${inLatin1('Café')}, 1, ${inLatin1('ÿØÿ')})`);
  }
  const storedName = async () => (await world.rows('SELECT hex(Name) AS name FROM Item'))[0].name;

  it('are shown, and keep their bytes until an upsert sets that column', async () => {
    await startWithOneRow();
    expect(await world.products()).toMatchObject([{ code: 'A', name: 'Caf\ufffd' }]);
    expect(outcomesOf(await world.upsert({ code: 'A', price: 2 }))).toEqual(['updated']);
    expect(await storedName()).toBe('436166E9');
    expect(outcomesOf(await world.upsert({ code: 'A', name: 'Café' }))).toEqual(['updated']);
    expect(await storedName()).toBe('436166C3A9');
  });

  it('can be given a photo, where the old one was stored as text', async () => {
    await startWithOneRow({ Photo: { photo: 'bytes' } });
    const bytes = await image(1);
    const status = await world.upsert({ code: 'A', photos: [inline(bytes)] });
    expect(outcomesOf(status)).toEqual(['updated']);
    expect(await world.rows('SELECT length(Photo) AS size FROM Item')).toEqual([{ size: bytes.length }]);
  });

  it('are not left out of an export in silence when the key is such text', async () => {
    await startWithOneRow();
    await world.sql(`UPDATE Item SET Code = ${inLatin1('É1')}`);
    await expect(world.export({ format: 'csv' })).rejects.toThrow('The key \ufffd1 in Item.Code');
  });
});

describe("a SQLite file's schema", () => {
  function open(path) {
    const db = new Database(path);
    onTestFinished(() => db.close());
    return db;
  }

  it('is read when it holds Latin-1', () => {
    const path = join(newFolder(), 'old.db');
    const withAccents = ['sql', 'name', 'tbl_name'].map(
      (each) => `${each} = replace(${each}, '#', ${inLatin1('é')})`,
    );
    open(path).exec(`CREATE TABLE Item (Name TEXT DEFAULT 'Caf#', "Dur#e" TEXT);
      CREATE TABLE "Entr#e" (Id INT);
      PRAGMA writable_schema = ON;
      UPDATE sqlite_schema SET ${withAccents.join(', ')}`);
    expect(readTables(open(path))).toMatchObject([
      { name: 'Item', columns: [{ defaultLiteral: 'Caf\ufffd' }, { name: 'Dur\ufffde' }] },
    ]);
  });

  it.each(['UTF-16le', 'UTF-16be'])('is read in %s', (encoding) => {
    const db = open(join(newFolder(), 'wide.db'));
    db.exec(`PRAGMA encoding = '${encoding}'; CREATE TABLE "Größe" ("名前" TEXT)`);
    expect(db.all('PRAGMA encoding')).toEqual([{ encoding }]);
    expect(readTables(db)).toMatchObject([{ name: 'Größe', columns: [{ name: '名前' }] }]);
  });
});

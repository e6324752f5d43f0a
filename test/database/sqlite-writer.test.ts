import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Libsql from 'libsql';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { NewKey } from '../../shared/database/changes.js';
import { Database } from '../../shared/database/sqlite/database.js';
import { sqliteCatalog } from '../../shared/database/sqlite/sqlite-catalog.js';
import { runTogether } from '../../shared/database/sqlite/writer/run-orders.js';
import { WriteAheadLog } from '../../shared/database/sqlite/writer/write-ahead-log.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { openDatabase } from '../support/database.js';

const { lookup } = builtInModel.product.bindings.find(({ column }) => column.name === 'ProductModelID');

function receiptOf(uploadId) {
  return { uploadId, chunk: 0, attempt: 0, summary: '{}', results: '{}' };
}

function addModel(name) {
  const { table, bindings, madeKey } = lookup;
  const columns = [bindings[0].column];
  return [{ kind: 'insert', table, columns, rows: [[name]], tickets: [1], draws: [], key: madeKey }];
}

describe('writes to SQLite', () => {
  let database;
  let catalog;
  const identitiesOf = async (uploadId) => (await catalog.readReceipt(receiptOf(uploadId)))?.identities;

  beforeEach(async () => {
    database = await openDatabase('sqlite');
    catalog = sqliteCatalog(database.path, 'built-in');
    await catalog.migrate();
  });
  afterEach(() => catalog.close());

  it("leave the event loop and reads free while they wait for another program's lock", async () => {
    await catalog.write([], receiptOf('first'));
    const other = new Libsql(database.path);
    other.exec('BEGIN IMMEDIATE');
    const writing = catalog.write(addModel('Classic'), receiptOf('waiting'));
    await sleep(50);
    expect(await identitiesOf('waiting')).toBeUndefined();
    other.exec('COMMIT');
    other.close();
    await writing;
    expect(await identitiesOf('waiting')).toBe('{"1":"1"}');
  });

  it('each get their own answer and identities when they come at once', async () => {
    const names = ['Classic', 'Sport', 'classic', 'Touring'];
    const answers = await Promise.allSettled(
      names.map((name, at) => catalog.write(addModel(name), receiptOf(`u${at}`))),
    );
    expect(answers.map(({ reason }) => reason?.kind)).toEqual([undefined, undefined, 'duplicate', undefined]);
    for (const { id, name } of await database.sql(
      'SELECT ProductModelID AS id, Name AS name FROM ProductModel',
    ))
      expect(await identitiesOf(`u${names.indexOf(name)}`)).toBe(`{"1":"${id}"}`);
    expect(await database.count('ingest.Receipt')).toBe(3);
  });

  it('share one commit when they are small', async () => {
    const db = new Database(database.path);
    const exec = vi.spyOn(db, 'exec');
    const orders = ['Classic', 'Sport'].map((name, id) => ({
      id,
      job: { kind: 'changes', changes: addModel(name), receipt: receiptOf(name) },
    }));
    expect(runTogether(db, orders)).toEqual([{ id: 0 }, { id: 1 }]);
    db.close();
    expect(exec.mock.calls.flat().filter((text) => text === 'COMMIT')).toHaveLength(1);
    expect([await identitiesOf('Classic'), await identitiesOf('Sport')]).toEqual(['{"1":"1"}', '{"1":"2"}']);
  });

  it('find a row by the key that the same write has given it', async () => {
    const [insert] = addModel('Classic');
    const targets = { table: insert.table, where: [], by: [insert.key], guards: [] };
    const row = { key: [new NewKey(1)], was: [] };
    const update = { kind: 'update', ...targets, set: insert.columns, rows: [{ ...row, now: ['Sport'] }] };
    await catalog.write([insert, update, { kind: 'delete', ...targets, rows: [row] }], receiptOf('all'));
    expect([await identitiesOf('all'), await database.count('ProductModel')]).toEqual(['{"1":"1"}', 0]);
  });

  it('work again when another program has dropped a broken trigger', async () => {
    await database.sql('CREATE TRIGGER Broken AFTER INSERT ON ProductModel BEGIN DELETE FROM Missing; END');
    await expect(catalog.write(addModel('Classic'), receiptOf('one'))).rejects.toThrow('no such table');
    await database.sql('DROP TRIGGER Broken');
    await catalog.write(addModel('Classic'), receiptOf('one'));
    expect(await identitiesOf('one')).toBe('{"1":"1"}');
  });

  it('roll a trial back, whatever is written beside it', async () => {
    await Promise.all([catalog.write(addModel('Trial')), catalog.write(addModel('Real'), receiptOf('real'))]);
    expect(await database.sql('SELECT Name FROM ProductModel')).toEqual([{ Name: 'Real' }]);
  });

  it('keep the log short, also while small ones come in between', async () => {
    const results = 'x'.repeat(10_000_000);
    for (let at = 0; at < 20; at++) {
      const large = catalog.addReceipts([{ ...receiptOf(`large${at}`), results }]);
      await Promise.all([large, catalog.write(addModel(`Model ${at}`), receiptOf(`small${at}`))]);
    }
    expect(statSync(`${database.path}-wal`).size).toBeLessThan(120_000_000);
    await catalog.close();
    expect(await database.count('ingest.Receipt')).toBe(40);
  });

  it('go on while the log is copied back, after which it starts afresh', async () => {
    const db = new Database(database.path);
    const log = new WriteAheadLog(db, 500_000);
    db.exec('CREATE TABLE Filler (Bytes); INSERT INTO Filler VALUES (zeroblob(1000000))');
    expect(log.isLong).toBe(true);
    const copying = log.copyBack();
    db.exec('INSERT INTO Filler VALUES (1)');
    await copying;
    db.exec('INSERT INTO Filler VALUES (2)');
    expect([log.isLong, await database.count('Filler')]).toEqual([false, 3]);
    db.close();
  });

  it('are finished before the catalog closes, and go on after it', async () => {
    await Promise.all([catalog.write(addModel('Classic'), receiptOf('before')), catalog.close()]);
    await catalog.write(addModel('Sport'), receiptOf('after'));
    expect(await database.count('ProductModel')).toBe(2);
  });

  it('reach a database that is only in memory', async () => {
    catalog = sqliteCatalog(':memory:', 'built-in');
    await catalog.write(addModel('Classic'), receiptOf('only'));
    expect(await identitiesOf('only')).toBe('{"1":"1"}');
  });
});

import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../support/database.js';
import { onBothEngines } from '../support/engines.js';
import { newFolder } from '../support/folders.js';
import { audit } from './audit.js';
import { builtInTables } from './built-in-tables.js';
import { runChaos } from './chaos.js';
import { unindexedTables } from './unindexed-tables.js';

const timeout = 400_000;

onBothEngines('chaos', (engine) => {
  async function survive(tables, kills) {
    const database = await openDatabase(engine);
    onTestFinished(async () => {
      await database.dropAll();
      await database.close();
    });
    const { imports } = await runChaos({ database, tables, data: newFolder(), kills, seed: 1 });
    const undone = imports.filter(({ undo }) => undo);
    expect(new Set(undone.map(({ mode }) => mode))).toEqual(new Set(['insert', 'upsert', 'delete']));
    const faults = await audit(imports, database, tables);
    expect(faults).toEqual({ lost: [], doubled: [], orphaned: [], mismatched: [] });

    const inserts = imports.filter(({ mode, undo }) => mode === 'insert' && !undo);
    return { database, imports, inserts, firstResults: inserts.map(({ status }) => status.results[0]) };
  }

  it('loses and doubles nothing over four kills, by an audit that does notice', { timeout }, async () => {
    const { database, imports, inserts, firstResults } = await survive(builtInTables, 4);

    const [first, second] = firstResults;
    await database.sql(`UPDATE Production.Product SET ProductNumber = 'stray' WHERE ProductID = ${first.productId};
      UPDATE Production.ProductInventory SET Quantity = -1 WHERE ProductID = ${second.productId};`);
    const faults = await audit([...imports, inserts.at(-1)], database, builtInTables);
    for (const [kind, list] of Object.entries(faults)) expect(list, kind).not.toEqual([]);

    const { productNumber } = imports.findLast(({ mayBeDeleted, mode }) => mayBeDeleted && mode === 'delete')
      .rows[0];
    const asIfLast = {
      mode: 'upsert',
      mayBeDeleted: true,
      rows: [{ ...inserts[0].rows[0], productNumber }],
      status: { results: [{ outcome: 'inserted' }] },
    };
    expect((await audit([...imports, asIfLast], database, builtInTables)).mismatched).toContain(
      `${productNumber} is not as reported`,
    );
  });

  it('does as well over two kills where no unique index helps', { timeout }, async () => {
    const { database, imports, firstResults } = await survive(unindexedTables, 2);

    const [first, second] = firstResults;
    await database.sql(`DELETE FROM shop.Item WHERE Id = ${first.productId};
      DELETE FROM shop.ItemTag WHERE Id = ${second.childIds.tags[0]};
      INSERT INTO shop.Category (Name) VALUES ('Department 0');`);
    const faults = await audit(imports, database, unindexedTables);
    expect(faults.lost).toEqual([`${first.productNumber} is not stored`]);
    expect(faults.doubled).toEqual(['category Department 0 is stored twice']);
    expect(faults.orphaned).toContain(`a row belongs to product ${first.productId}, which is not stored`);
    expect(faults.mismatched).toEqual([`${second.productNumber} is not as reported`]);
  });
});

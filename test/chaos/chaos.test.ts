import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../support/database.js';
import { onBothEngines } from '../support/engines.js';
import { newFolder } from '../support/folders.js';
import { audit } from './audit.js';
import { runChaos } from './chaos.js';

onBothEngines('chaos', (engine) => {
  it(
    'loses and doubles nothing over four kills, by an audit that does notice',
    { timeout: 400_000 },
    async () => {
      const database = await openDatabase(engine);
      onTestFinished(() => database.close());
      const { imports } = await runChaos({ database, data: newFolder(), kills: 4, seed: 1 });
      expect(new Set(imports.map(({ mode }) => mode))).toEqual(new Set(['insert', 'upsert']));
      expect(await audit(imports, database)).toEqual({ lost: [], doubled: [], orphaned: [], mismatched: [] });

      const [first, second] = imports
        .filter(({ mode }) => mode === 'insert')
        .map(({ status }) => status.results[0].productId);
      await database.sql(`UPDATE Production.Product SET ProductNumber = 'stray' WHERE ProductID = ${first};
      UPDATE Production.ProductInventory SET Quantity = -1 WHERE ProductID = ${second};`);
      const faults = await audit([...imports, imports.findLast(({ mode }) => mode === 'insert')], database);
      for (const [kind, list] of Object.entries(faults)) expect(list, kind).not.toEqual([]);
    },
  );
});

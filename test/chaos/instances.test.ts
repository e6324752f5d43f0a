import { expect, it, onTestFinished } from 'vitest';
import { raceOnInstances } from '../../bench/scenarios/instances.js';
import { openDatabase } from '../support/database.js';
import { onTsql } from '../support/engines.js';

onTsql('two instances', (engine) => {
  it('share one queue, and lose and double nothing', { timeout: 400_000 }, async () => {
    const database = await openDatabase(engine);
    onTestFinished(async () => {
      await database.dropAll();
      await database.close();
    });

    const { faults, shares } = await raceOnInstances(database, 2);

    expect(faults).toEqual({ lost: [], doubled: [], orphaned: [], mismatched: [] });
    expect(Math.min(...shares)).toBeGreaterThan(0);
  });
});

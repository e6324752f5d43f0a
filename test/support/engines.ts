import { describe } from 'vitest';
import { tsqlConnectionString } from './database.js';

/** Runs one suite on both databases. The T-SQL half is reported as skipped when there is no server. */
export function onBothEngines(title, suite) {
  describe(`${title}, on SQLite`, () => suite('sqlite'));
  onTsql(title, suite);
}

export function onTsql(title, suite) {
  describe.skipIf(!tsqlConnectionString)(`${title}, on T-SQL`, () => suite('sqlserver'));
}

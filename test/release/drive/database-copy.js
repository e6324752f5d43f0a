import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { rowsAsScript } from './tsql-rows.js';

/** SQLite is kept as its file, and T-SQL as the build's own migration script and a script of the rows. */
export async function saveDatabase(database, build, folder) {
  if (database.engine === 'sqlite') {
    await database.sql('PRAGMA wal_checkpoint(TRUNCATE)');
    writeFileSync(join(folder, 'catalog.db.gz'), gzipSync(readFileSync(database.path), { level: 9 }));
    return;
  }
  const { code, stdout, stderr } = await build.run(['migrate', '--print']);
  if (code !== 0) throw new Error(`The migrations could not be printed: ${stderr}`);
  writeFileSync(join(folder, 'migrate.sql'), stdout);
  writeFileSync(join(folder, 'rows.sql'), await rowsAsScript(database));
}

/** The database must be empty, and no server may have it open. */
export async function restoreDatabase(database, folder) {
  if (database.engine === 'sqlite') {
    writeFileSync(database.path, gunzipSync(readFileSync(join(folder, 'catalog.db.gz'))));
    return;
  }
  for (const script of ['migrate.sql', 'rows.sql']) {
    const batches = readFileSync(join(folder, script), 'utf8').split(/^GO$/m);
    for (const batch of batches.filter((text) => text.trim())) await database.sql(batch);
  }
}

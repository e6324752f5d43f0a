// npm run bench -- [scenario ...] [--repeats 3] [--against CHECKOUT]
import { rmSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { packetSize } from '../dist/shared/database/sqlserver/connection-config.js';
import { openDatabase, tsqlConnectionString } from '../test/support/database.js';
import { newFolder } from '../test/support/folders.js';
import { csvOnSqlite, csvOnTsql } from './scenarios/csv.js';
import { instances } from './scenarios/instances.js';
import { latency } from './scenarios/latency.js';
import { memory } from './scenarios/memory.js';
import { ownTables } from './scenarios/own-tables.js';
import { photos } from './scenarios/photos.js';
import { prices } from './scenarios/prices.js';
import { releases } from './scenarios/releases.js';
import { scale } from './scenarios/scale.js';
import { singles } from './scenarios/singles.js';
import { stock } from './scenarios/stock.js';
import { write } from './scenarios/write.js';

const scenarios = {
  write: [write, 'sqlserver'],
  prices: [prices, 'sqlserver'],
  stock: [stock, 'sqlserver'],
  'own-tables': [ownTables, 'sqlserver'],
  'csv-tsql': [csvOnTsql, 'sqlserver'],
  'csv-sqlite': [csvOnSqlite, 'sqlite'],
  'photos-sqlite': [photos, 'sqlite'],
  'photos-tsql': [photos, 'sqlserver'],
  'singles-sqlite': [singles, 'sqlite'],
  'singles-tsql': [singles, 'sqlserver'],
  'releases-sqlite': [releases, 'sqlite'],
  'releases-tsql': [releases, 'sqlserver'],
  'scale-sqlite': [scale, 'sqlite'],
  'scale-tsql': [scale, 'sqlserver'],
  'memory-sqlite': [memory, 'sqlite'],
  'memory-tsql': [memory, 'sqlserver'],
  'latency-sqlite': [latency, 'sqlite'],
  'latency-tsql': [latency, 'sqlserver'],
  instances: [instances, 'sqlserver'],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: 'string', default: '3' }, against: { type: 'string' } },
});
const unknown = positionals.find((name) => !scenarios[name]);
if (unknown)
  throw new Error(`There is no scenario "${unknown}". There are: ${Object.keys(scenarios).join(', ')}.`);

console.log(
  `Node ${process.version}, ${availableParallelism()} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(scenarios)) {
  const [scenario, engine] = scenarios[name];
  if (engine === 'sqlserver' && !tsqlConnectionString) {
    console.log(`\n## ${name}: skipped, TEST_SQL_CONNECTION_STRING is not set`);
    continue;
  }
  const folder = (process.env.TEST_FOLDER = newFolder());
  const database = await openDatabase(engine);
  // The rivals connect with this config, and get the packet size that the service uses.
  if (database.config) database.config.options = { packetSize, ...database.config.options };
  console.log(`\n## ${name}, on ${database.version ?? 'SQLite'}`);
  try {
    await scenario({ database, repeats: Number(values.repeats), against: values.against });
  } finally {
    await database.close();
    delete process.env.TEST_FOLDER;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

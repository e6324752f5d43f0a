// npm run chaos -- --kills 100 --seed 1 --engine sqlite|sqlserver [--mapped]
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { openDatabase } from '../support/database.js';
import { newFolder } from '../support/folders.js';
import { audit } from './audit.js';
import { builtInTables } from './built-in-tables.js';
import { runChaos } from './chaos.js';
import { unindexedTables } from './unindexed-tables.js';

const option = (fallback) => ({ type: 'string', default: fallback });
const { kills, seed, engine, mapped } = parseArgs({
  options: { kills: option('100'), seed: option('1'), engine: option('sqlite'), mapped: { type: 'boolean' } },
}).values;

const tables = mapped ? unindexedTables : builtInTables;
const data = (process.env.TEST_FOLDER = newFolder());
const database = await openDatabase(engine);
const onKill = (kill) => kill % 10 === 0 && console.log(`${kill} kills`);
const { imports, retries } = await runChaos({
  database,
  tables,
  data,
  kills: Number(kills),
  seed: Number(seed),
  onKill,
});
const faults = await audit(imports, database, tables);
await database.close();

const kinds = ['insert', 'upsert', 'delete'].map(
  (kind) => `${imports.filter(({ mode }) => mode === kind).length} ${kind}s`,
);
const undos = imports.filter(({ undo }) => undo).length;
const rows = imports.reduce((sum, { rows }) => sum + rows.length, 0);
console.log(`${kills} kills on ${database.version ?? 'SQLite'}, with ${tables.title}, seed ${seed}`);
console.log(
  `${imports.length} imports (${kinds.join(', ')}) of ${rows} rows, ${undos} undos, ${retries} retries`,
);
for (const [kind, list] of Object.entries(faults))
  console.log(`${kind}: ${list.length}`, list.slice(0, 3).join('; '));

if (Object.values(faults).flat().length === 0) {
  rmSync(data, { recursive: true });
} else {
  console.log(`The data is kept in ${data}.`);
  process.exitCode = 1;
}

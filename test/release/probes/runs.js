import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pMap from 'p-map';
import { newFolder } from '../../support/folders.js';
import { listenOnLoopback } from '../drive/loopback.js';
import { offersUndo } from '../fixtures.js';
import { key } from './service.js';

const files = {
  'good.csv': 'name,price\nGood,1\n',
  'mixed.csv': 'name,price\nFine,1\nWrong,lots\n',
  'wrong.csv': 'name,price\nWrong,lots\n',
  'local.csv': 'Artikel;price;sellStartDate;quantity\nGlocke;1,500;01/02/2025;3\n',
};

const readingFlags =
  '--map Artikel:name --encoding utf-8 --delimiter semicolon --decimal comma --date-order dmy --location Yard';

/** Runs the command in ways that provoke each exit code. Fixtures refer to these names, so keep them. */
export async function probeRuns(build, server) {
  const cwd = newFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const failing = await listenOnLoopback((request, response) => response.writeHead(500).end());
  const stopped = await listenOnLoopback();
  stopped.close();

  const outcomes = {};
  async function run([name, line, settings]) {
    const environment = { CATALOG_INGEST_URL: server.url, CATALOG_INGEST_KEY: key, ...settings };
    const { code, stdout } = await build.run(line.split(' '), { cwd, environment });
    const json = line.includes('--json') ? JSON.parse(stdout) : undefined;
    outcomes[name] = { exitCode: code, json: json && shapeOf(json) };
    return json;
  }

  try {
    const { correlationId } = await run(['import', 'import good.csv --out ids.csv --json']);
    await run(['migrate', 'migrate --json']);
    const independentRuns = [
      ['version', '--version'],
      ['import with reading options', `import local.csv --upsert --dry-run --again ${readingFlags}`],
      ['status', `status ${correlationId} --wait --json`],
      ['export', 'export --format ndjson --versions --out all.ndjson --json'],
      ['reconcile', 'reconcile --json'],
      ['doctor', 'doctor --json'],
      ['reseed', 'reseed Product --next 500 --yes --json'],
      ['import with a rejected row', 'import mixed.csv --json'],
      ['doctor with no database', 'doctor --data nowhere --json'],
      ['unknown flag', 'export --no-such-flag'],
      ['missing file', 'import missing.csv --json'],
      ['refused upload', 'import wrong.csv --json'],
      ['unknown import', 'status unknown'],
      ['wrong key', 'reconcile', { CATALOG_INGEST_KEY: 'another-key-than-that' }],
      ['wrong setting', 'migrate', { SQL_POOL_SIZE: 'many' }],
      ['failing service', `reconcile --url ${failing.url}`],
      ['stopped service', `reconcile --url ${stopped.url}`],
      ['database that cannot be opened', 'migrate', { SQLITE_PATH: cwd }],
    ];
    await pMap(independentRuns, run, { concurrency: 2 });
    if (offersUndo(await server.get('/api/openapi.json'))) {
      const deletion = await run(['delete', 'import good.csv --delete --json']);
      await run(['undo as a dry run', `undo ${deletion.correlationId} --dry-run --json`]);
      await run(['undo', `undo ${deletion.correlationId} --json`]);
      await run(['undo of an unknown import', 'undo unknown']);
    }
  } finally {
    failing.close();
  }
  return Object.fromEntries(Object.entries(outcomes).sort(([a], [b]) => a.localeCompare(b)));
}

/** The members of a JSON value and their types. The items of a list are merged under `[]`. */
function shapeOf(value) {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value;
  if (!Array.isArray(value)) {
    return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, shapeOf(member)]));
  }
  const shapes = value.map(shapeOf);
  return { '[]': typeof shapes[0] === 'object' ? Object.assign({}, ...shapes) : shapes[0] };
}

import { join, relative, resolve } from 'node:path';
import { startHost } from '../../local/host.js';
import type { Host, HostOptions } from '../../local/host.js';
import { packageRoot } from '../../shared/package-root.js';
import { exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print } from '../output.js';

export async function serve(options: HostOptions): Promise<ExitCode> {
  // Listening from the start, and more than once: npm passes on the Ctrl-C that we have already had.
  const interrupted = new Promise<ExitCode>((done) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => done(exitCodes.ok));
    onEndOfNpmStart(() => done(exitCodes.ok));
  });
  // A closed terminal or pipe must not end the process before storage is saved.
  process.stdout.on('error', () => undefined);

  const host = await startHost({ ...options, data: resolve(options.data) });
  print(...welcome(host, options));
  const storageDied = host.azurite?.exited.then(() => exitCodes.unavailable);
  const exitCode = await Promise.race([interrupted, ...(storageDied ? [storageDied] : [])]);
  print(
    exitCode === exitCodes.ok
      ? 'Stopping.'
      : 'Azurite has stopped, so the service stops too. Start it again.',
  );
  await host.stop();
  // Work that outlasted the grace period would keep the process alive.
  process.exit(exitCode);
}

/** `kill` of `npm start` reaches only the shell between npm and us, which dies without passing it on. */
function onEndOfNpmStart(listener: () => void): void {
  const { npm_lifecycle_event: script, npm_package_name: name } = process.env;
  if (script !== 'start' || name !== 'catalog-ingest') return;
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && listener(), 200).unref();
}

function welcome({ url, settings: { database, mapping }, azurite }: Host, { key }: HostOptions): string[] {
  const samples = join(packageRoot, 'samples');
  const folder = relative('.', samples).startsWith('..') ? samples : relative('.', samples);
  const upload = `-F "file=@${join(folder, 'products.csv')}" -F "photo=@${join(folder, 'photos', 'bell.png')}" -F "photo=@${join(folder, 'photos', 'bottle.png')}"`;
  const keyHeader = key ? ' -H "x-functions-key: YOUR_KEY"' : '';
  return [
    `catalog-ingest is listening on ${url}`,
    '',
    `  Database  ${database.engine === 'sqlite' ? `SQLite, ${database.path}` : 'SQL Server, from SQL_CONNECTION_STRING'}`,
    ...(mapping ? [`  Table     ${mapping.table}`] : []),
    `  Storage   ${azurite?.connectionString ?? 'from AzureWebJobsStorage'}`,
    '',
    'Open that address in a browser, or try:',
    '',
    mapping
      ? `  curl${keyHeader} ${url}/api/fields`
      : `  curl -H "Prefer: wait=10"${keyHeader} ${upload} ${url}/api/imports`,
    '',
    'Ctrl-C stops it.',
  ];
}

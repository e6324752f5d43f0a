import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../shared/problem.js';
import { SettingsError, hasStorageSettings, readSettings } from '../shared/settings.js';
import type { Settings } from '../shared/settings.js';
import { connect } from '../shared/storage/storage.js';
import { isLoopback } from './access.js';
import { startAzurite } from './azurite.js';
import type { Azurite } from './azurite.js';
import { checkSqliteFile, refuseUnnamedDatabase } from './database-check.js';
import { withLocalDatabase } from './data-folder.js';
import type { LocalFlags } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { readQueueConfig } from './host-config.js';
import { loadApp } from './hosted-app.js';
import { httpListener } from './http-listener.js';
import { QueueListener } from './queue-listener.js';
import { startTimer } from './timer-listener.js';

export interface HostOptions extends LocalFlags {
  port: number;
  host: string;
  key?: string;
}

export interface Host {
  url: string;
  settings: Settings;
  azurite?: Azurite;
  stop(): Promise<void>;
}

const graceMs = 5000;
const shortestKey = 16;

/** A stand-in for the Functions host on one machine: HTTP, queues and the timer, with Azurite if there is no storage. */
export async function startHost(options: HostOptions): Promise<Host> {
  const listensOnLoopback = isLoopback(options.host);
  if (!listensOnLoopback && (options.key?.length ?? 0) < shortestKey) {
    throw new SettingsError(
      `Other machines can reach ${options.host}, so set CATALOG_INGEST_KEY to ${shortestKey} or more characters.`,
    );
  }
  // Where memory is plentiful, V8 lets the heap grow fourfold between collections, and a long update passes 512 MB.
  setFlagsFromString('--heap-growing-percent=150');
  const cleanUps: (() => unknown)[] = [];
  async function stop(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }

  try {
    const lock = takeFolder(options.data);
    cleanUps.push(() => lock.release());
    // The port is taken first, so that a clash shows at once. Early requests wait for the app.
    let serve: (listener: RequestListener) => void = () => undefined;
    const listener = new Promise<RequestListener>((resolve) => (serve = resolve));
    const server = createServer(
      // The Functions host's idle time. With Node's 5 s, a busy client can write to a connection that has just closed.
      { requestTimeout: 600_000, keepAliveTimeout: 130_000 },
      (request, response) => void listener.then((answer) => answer(request, response)),
    );
    const url = await listen(server, options);
    cleanUps.push(() => server.close().closeAllConnections());

    const azurite = hasStorageSettings(process.env)
      ? undefined
      : await startAzurite(join(options.data, 'azurite'));
    cleanUps.push(() => azurite?.stop());
    Object.assign(
      process.env,
      withLocalDatabase(options),
      azurite && { AzureWebJobsStorage: azurite.connectionString },
    );
    const settings = readSettings(process.env);
    await checkSqliteFile(settings.database, options);
    await refuseUnnamedDatabase(settings.database);

    const app = await loadApp();
    await app.runHooks('appStart');
    cleanUps.push(() => Promise.race([app.runHooks('appTerminate'), sleep(1000)]));
    const ofType = (type: string): typeof app.functions =>
      app.functions.filter(({ trigger }) => trigger.type === type);
    const { queue } = await connect(settings.storage);
    const listeners = [
      ...ofType('queueTrigger').map((target) => new QueueListener(queue, target, readQueueConfig())),
      ...ofType('timerTrigger').map(startTimer),
    ];
    serve(httpListener(ofType('httpTrigger'), { listensOnLoopback, key: options.key }));
    // Whatever is cut off after the grace period is picked up at the next start.
    cleanUps.push(() =>
      Promise.race([Promise.all([close(server), ...listeners.map((each) => each.stop())]), sleep(graceMs)]),
    );
    return { url, settings, azurite, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function takeFolder(folder: string): { release(): void } {
  let lock: ReturnType<typeof lockFolder>;
  try {
    mkdirSync(folder, { recursive: true });
    lock = lockFolder(folder, 'serve', 1000);
  } catch (error) {
    throw new SettingsError(
      `The data folder ${folder} cannot be used (${messageOf(error)}). Choose another with --data.`,
    );
  }
  if (lock) return lock;
  throw new SettingsError(
    `The data folder ${folder} is in use by another catalog-ingest. Stop that, or choose another with --data.`,
  );
}

async function listen(server: Server, { port, host }: HostOptions): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const isTaken = (error as { code?: string }).code === 'EADDRINUSE';
    const cause = isTaken ? 'is already in use' : `cannot be opened on ${host} (${messageOf(error)})`;
    throw new SettingsError(`Port ${port} ${cause}. Choose another with --port.`);
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

async function close(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 50).unref();
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
}

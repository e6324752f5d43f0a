// Runs in a child process. Azurite saves only every five seconds, so it must outlive a killed parent and close in order.
import { createRequire } from 'node:module';
import { lockFolder } from './folder-lock.js';

const folder = process.argv[2] ?? '';

// An earlier Azurite may still be saving.
const lock = lockFolder(folder, 'azurite', 30_000);
if (!lock) throw new Error(`Another Azurite is using ${folder}.`);
process.on('exit', () => lock.release());

const endpoints: Record<string, string> = {};
let closedServices = 0;
let mustStop = false;

function stop(): void {
  mustStop = true;
  process.emit('message', 'shutdown', undefined);
}

// Its console lines are the only way in which Azurite tells its ports and its state.
console.log = (line: unknown): void => {
  const [, service, address] =
    /^Azurite (\w+) service is successfully listening at (\S+)/.exec(String(line)) ?? [];
  if (service && address) endpoints[service] = address;
  if (service === 'Table') setTimeout(onReady);
  if (String(line).endsWith('successfully closed') && ++closedServices === 3) process.exit(0);
};

function onReady(): void {
  // Azurite has no handler for its parent's death, and its signal handlers would close it a second time.
  if (process.listenerCount('message') === 0) return void setTimeout(onReady, 10);
  for (const signal of ['SIGINT', 'SIGTERM']) process.removeAllListeners(signal).on(signal, () => undefined);
  process.on('SIGTERM', stop);
  if (mustStop || !process.connected) stop();
  else process.send?.(endpoints, undefined, {}, () => undefined);
}

process.on('disconnect', stop);

const listeners = ['blob', 'queue', 'table'].flatMap((service) => [
  `--${service}Host`,
  '127.0.0.1',
  `--${service}Port`,
  '0',
]);
process.argv.splice(
  2,
  Infinity,
  '--location',
  folder,
  '--silent',
  '--skipApiVersionCheck',
  '--disableTelemetry',
  ...listeners,
);
createRequire(import.meta.url)('azurite/dist/src/azurite.js');

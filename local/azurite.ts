import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../shared/package-root.js';

export interface Azurite {
  connectionString: string;
  /** Resolves when the process has ended, for whatever reason. */
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

/** The emulator's published account, which every Azure tool knows. It is no secret. */
const account = 'devstoreaccount1';
const accountKey = 'Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==';

export async function startAzurite(folder: string): Promise<Azurite> {
  mkdirSync(folder, { recursive: true });
  // Detached, so that Ctrl-C reaches us first and the work under way can end before storage does.
  const child = fork(join(packageRoot, 'dist/local/azurite-process.js'), [folder], {
    detached: true,
    execArgv: ['--no-deprecation'],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let complaints = '';
  child.stderr?.on('data', (text: Buffer) => (complaints = (complaints + text.toString()).slice(-2000)));
  const exited = once(child, 'exit');

  const failure = exited.then(() => Promise.reject(new Error(`Azurite did not start. ${complaints}`)));
  const [{ Blob, Queue }] = (await Promise.race([once(child, 'message'), failure])) as [
    Record<string, string>,
  ];
  return {
    connectionString:
      `DefaultEndpointsProtocol=http;AccountName=${account};AccountKey=${accountKey};` +
      `BlobEndpoint=${Blob}/${account};QueueEndpoint=${Queue}/${account};`,
    exited,
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

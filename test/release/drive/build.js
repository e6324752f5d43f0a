import { join } from 'node:path';
import { newFolder } from '../../support/folders.js';
import { eventually, runCommand, startServer } from '../../support/server.js';

/**
 * Old imports must not expire, and no timer may do what a test expects of a queue.
 * The pool is small because Babelfish takes long over the first write on each connection.
 */
export const serviceSettings = {
  RETENTION_DAYS: '36500',
  RECONCILE_SCHEDULE: '0 0 0 29 2 *',
  SQL_POOL_SIZE: '2',
};

/** The `catalog-ingest` command of a built checkout. It runs in an empty folder, to leave nothing in that. */
export function buildAt(root) {
  const script = join(root, 'dist/cli/main.js');
  return {
    run: (args, options) => runCommand(args, { cwd: newFolder(), ...options, script }),
    serve: (options) =>
      startServer({ cwd: newFolder(), ...options, command: [process.execPath, script, 'serve'] }),
  };
}

/** `serve` reconciles once at its start. This waits for the first report in storage. */
export function firstReconciliation(server) {
  return eventually(async () => (await server.request('/api/reconciliations/latest')).ok);
}

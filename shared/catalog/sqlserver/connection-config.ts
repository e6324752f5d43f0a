import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import sql from 'mssql';
import type { SqlServerSettings } from '../../settings.js';

const entraAuthentication =
  /(^|;)\s*Authentication\s*=\s*["']?\s*Active\s*Directory\s*(Default|Managed\s*Identity|MSI)\s*["']?\s*(?=;|$)/i;

/** The driver leaves Nagle's algorithm on, which holds a request's last packet back for 40 ms if it has several. */
function sendWithoutDelay(connection: sql.Connection): void {
  const driver = connection as unknown as EventEmitter & { socket?: Socket };
  driver.once('connect', () => driver.socket?.setNoDelay(true));
}

/** Twice the driver's default, which speeds up photos. The next power of two is too large for encrypted connections. */
export const packetSize = 8192;

export function connectionConfig({ connectionString, poolSize }: SqlServerSettings): sql.config {
  const entra = entraAuthentication.exec(connectionString);
  const parsed = sql.ConnectionPool.parseConnectionString(
    connectionString.replace(entraAuthentication, '$1'),
  );
  const config: sql.config & { validateConnection: 'socket' } = {
    ...parsed,
    connectionTimeout: parsed.connectionTimeout ?? 30_000,
    requestTimeout: parsed.requestTimeout ?? 60_000,
    // The default costs a round trip at every checkout. A dead connection shows on use, and is retried.
    validateConnection: 'socket',
    beforeConnect: sendWithoutDelay,
    pool: { max: poolSize, min: 0, idleTimeoutMillis: 120_000 },
    options: {
      appName: 'catalog-ingest',
      packetSize,
      ...parsed.options,
      useUTC: true,
      abortTransactionOnError: true,
    },
  };
  if (!entra) return config;

  // The driver's own parser silently takes these forms for a SQL login.
  const type = /default/i.test(entra[2] ?? '')
    ? 'azure-active-directory-default'
    : 'azure-active-directory-msi-app-service';
  return { ...config, user: undefined, authentication: { type, options: { clientId: parsed.user } } };
}

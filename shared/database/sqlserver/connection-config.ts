import type { Socket } from 'node:net';
import type { TokenCredential } from '@azure/identity';
import type sql from 'mssql';
import { checkConnectionString } from '../../settings.js';
import type { SqlServerSettings } from '../../settings.js';
import { checkCertificateBeforeLogin } from './check-certificate.js';
import type { LoggingIn } from './check-certificate.js';
import type { Login } from './connection-string/login.js';

export { packetSize } from './connection-string/packet-size.js';

type Driver = LoggingIn & { socket?: Socket };

const defaultPoolWait = 30_000;

export function connectionConfig({ connectionString, poolSize }: SqlServerSettings): sql.config {
  const { address, database, login, encryption, timeouts, pool, options } = checkConnectionString(
    connectionString,
    process.env,
  );
  const { encrypt, trustServerCertificate, certificateRule } = encryption;
  // The pool has time limits of its own, which would cut a longer Connect Timeout short.
  const poolWait = Math.max(timeouts.connect, defaultPoolWait);
  return {
    server: address.server,
    port: address.port,
    database,
    authentication: authenticationFor(login),
    connectionTimeout: timeouts.connect,
    requestTimeout: timeouts.request,
    // The default costs a round trip at every checkout. A dead connection shows on use, and is retried.
    validateConnection: 'socket',
    beforeConnect(connection) {
      const driver = connection as unknown as Driver;
      sendWithoutDelay(driver);
      if (certificateRule) checkCertificateBeforeLogin(driver, certificateRule);
    },
    pool: {
      max: poolSize,
      min: Math.min(pool.min ?? 0, poolSize),
      idleTimeoutMillis: timeouts.idle,
      createTimeoutMillis: poolWait,
      acquireTimeoutMillis: poolWait,
    },
    options: {
      ...options,
      instanceName: address.instanceName,
      connectionRetryInterval: timeouts.retryInterval,
      encrypt,
      // A rule takes the place of the driver's check.
      trustServerCertificate: trustServerCertificate || certificateRule !== undefined,
      useUTC: true,
      abortTransactionOnError: true,
    },
  };
}

/** The driver leaves Nagle's algorithm on, which holds a request's last packet back for 40 ms if it has several. */
function sendWithoutDelay(driver: Driver): void {
  driver.once('connect', () => driver.socket?.setNoDelay(true));
}

function authenticationFor(login: Login): sql.config['authentication'] {
  if (login.type !== 'workload-identity') return login as sql.config['authentication'];
  let loading: Promise<TokenCredential> | undefined;
  const credential: TokenCredential = {
    async getToken(scopes, options) {
      loading ??= import('@azure/identity').then(
        (identity) => new identity.WorkloadIdentityCredential(login.options),
      );
      return (await loading).getToken(scopes, options);
    },
  };
  return { type: 'token-credential', options: { credential } };
}

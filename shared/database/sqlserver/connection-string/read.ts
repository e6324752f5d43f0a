import type { Finding } from '../../finding.js';
import { readAddress } from './address.js';
import type { Address } from './address.js';
import { collectKeywords } from './collect.js';
import { readEncryption } from './encryption.js';
import type { Encryption } from './encryption.js';
import { isEntra, readLogin } from './login.js';
import type { Environment, Login } from './login.js';
import { readPacketSize } from './packet-size.js';
import type { Reading } from './reading.js';
import { readTimeouts } from './timeouts.js';
import type { Timeouts } from './timeouts.js';
import { reportUnused } from './unused.js';

export interface ConnectionString {
  address: Address;
  database?: string;
  login: Login;
  encryption: Encryption;
  timeouts: Timeouts;
  pool: { min?: number; max?: number };
  /** Under the driver's names. */
  options: {
    appName: string;
    language?: string;
    maxRetriesOnTransientErrors?: number;
    multiSubnetFailover?: boolean;
    packetSize: number;
    readOnlyIntent: boolean;
    workstationId?: string;
  };
  /** If one is an error, the rest must not be used to connect. */
  findings: Finding[];
}

/** Settings are checked with this at every start, so nothing in this folder may load the driver. */
export function readConnectionString(text: string, environment: Environment): ConnectionString {
  const reading = collectKeywords(text);
  // What follows a bad quote is unread, and would be reported as missing.
  const syntaxFindings = reading.isRefused ? [...reading.findings] : undefined;
  const address = readAddress(reading);
  const login = readLogin(reading, environment);
  const encryption = readEncryption(reading);
  const values = {
    database: reading.text('Initial Catalog'),
    timeouts: readTimeouts(reading),
    pool: { min: reading.wholeNumber('Min Pool Size', 0), max: readMaxPoolSize(reading, environment) },
    options: {
      appName: reading.text('Application Name') ?? 'catalog-ingest',
      language: reading.text('Current Language'),
      maxRetriesOnTransientErrors: reading.wholeNumber('ConnectRetryCount', 0),
      multiSubnetFailover: reading.flag('MultiSubnetFailover'),
      packetSize: readPacketSize(reading, { encrypt: encryption.encrypt, isEntra: isEntra(login) }),
      readOnlyIntent: readsOnly(reading),
      workstationId: reading.text('Workstation ID'),
    },
  };
  reportUnused(reading);
  return { address, login, encryption, ...values, findings: syntaxFindings ?? reading.findings };
}

function readMaxPoolSize(reading: Reading, environment: Environment): number | undefined {
  const max = reading.wholeNumber('Max Pool Size', 1);
  const setting = environment.SQL_POOL_SIZE?.trim();
  if (max && setting && Number(setting) !== max) {
    reading.warn(
      'Max Pool Size',
      'which is ignored: the setting SQL_POOL_SIZE takes its place',
      'Remove one.',
    );
  }
  return max;
}

function readsOnly(reading: Reading): boolean {
  const intent = reading.word('ApplicationIntent') ?? 'readwrite';
  const remedy = 'Remove it, or write ReadWrite.';
  if (intent === 'readonly') {
    reading.warn(
      'ApplicationIntent',
      'which can lead to a read-only replica, where every import fails',
      remedy,
    );
  } else if (intent !== 'readwrite') {
    reading.warn('ApplicationIntent', 'whose value is unknown and is ignored', remedy);
  }
  return intent === 'readonly';
}

import type { Keyword } from './keywords.js';
import { no, yes } from './reading.js';
import type { Reading } from './reading.js';

interface Unsupported {
  /** The values that ask for what happens anyway, and so need no warning. */
  holdsFor?: RegExp;
  because: string;
}

/** These govern .NET's own objects, such as an ambient transaction. No value of theirs asks anything of us. */
const withoutMeaning: Keyword[] = [
  'Asynchronous Processing',
  'Enlist',
  'Persist Security Info',
  'Transaction Binding',
  'Type System Version',
];

const noAlwaysEncrypted = 'the driver has no Always Encrypted, so it cannot use encrypted columns';
const noKerberos = 'the driver has no Kerberos';
const ownDriver = 'the service brings its own driver';
const ownResults = 'the service decides how it reads results';
const noCertificateCheck =
  'the certificate is not checked if Encrypt is false or TrustServerCertificate is true';

const unsupported: Partial<Record<Keyword, Unsupported>> = {
  AttachDBFilename: { because: 'the driver cannot attach a file, so the named database must exist' },
  'Attestation Protocol': { holdsFor: /^notspecified$/, because: noAlwaysEncrypted },
  'Column Encryption Setting': { holdsFor: /^disabled$/, because: noAlwaysEncrypted },
  'Command Timeout': { because: 'Request Timeout takes its place' },
  'Connection Lifetime': { holdsFor: /^0$/, because: 'a connection is closed when idle, whatever its age' },
  'Connection Reset': { holdsFor: no, because: 'the pool does not reset connections' },
  'Context Connection': { holdsFor: no, because: 'the service does not run inside SQL Server' },
  Driver: { because: ownDriver },
  DSN: { because: ownDriver },
  'Enclave Attestation Url': { because: noAlwaysEncrypted },
  'Failover Partner': {
    because: 'the driver does not follow a mirror, so imports wait for the first server',
  },
  'Failover Partner SPN': { because: noKerberos },
  HostNameInCertificate: { because: `ServerCertificate outweighs it, and ${noCertificateCheck}` },
  IPAddressPreference: {
    holdsFor: /^useplatformdefault$/,
    because: "addresses are tried in the system's order",
  },
  MultipleActiveResultSets: { holdsFor: no, because: 'each connection runs one request at a time' },
  'Network Library': { holdsFor: /^dbmssocn$/, because: 'the driver has only TCP' },
  ParseJSON: { holdsFor: no, because: ownResults },
  PoolBlockingPeriod: { holdsFor: /^(auto|neverblock)$/, because: 'a failed login never blocks the next' },
  Pooling: { holdsFor: yes, because: 'connections are always pooled' },
  Port: { because: 'the port is read only from Server=HOST,PORT' },
  Provider: { because: ownDriver },
  Replication: { holdsFor: no, because: 'the service is not a replication agent' },
  ServerCertificate: { because: noCertificateCheck },
  'Server SPN': { because: noKerberos },
  Stream: { holdsFor: no, because: ownResults },
  TransparentNetworkIPResolution: {
    holdsFor: no,
    because: 'only MultiSubnetFailover tries addresses at once',
  },
  'User Instance': { holdsFor: no, because: 'the driver connects only to the instance that is named' },
  UseUTC: { holdsFor: yes, because: ownResults },
};

/** What is left of the keywords are credentials. */
const otherLogin: Unsupported = { because: 'this kind of login does not use it' };

/** Names each keyword that no reader has used, so that none is dropped in silence. Call it last. */
export function reportUnused(reading: Reading): void {
  for (const keyword of reading.unused().filter((each) => !withoutMeaning.includes(each))) {
    const { holdsFor, because } = unsupported[keyword] ?? otherLogin;
    // A refused login has not read its credentials.
    if (!unsupported[keyword] && reading.isRefused) continue;
    if (holdsFor?.test(reading.word(keyword) ?? '')) continue;
    if (keyword === 'AttachDBFilename' && !reading.has('Initial Catalog')) {
      const fault = 'which the driver cannot attach, so the rows would go to another database';
      reading.refuse(keyword, fault, 'Attach the file on the server, and name it with Database=NAME.');
    } else {
      reading.warn(keyword, `which is ignored: ${because}`, 'Remove it.');
    }
  }
}

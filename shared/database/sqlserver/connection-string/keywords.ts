/**
 * Every keyword with its synonyms. Where a string gives two synonyms, the earlier one here is used: that is the
 * order of node-mssql's parser, and changing it could send a working string to another server or database.
 */
const synonyms = {
  // Microsoft.Data.SqlClient and System.Data.SqlClient
  'Application Name': ['App'],
  ApplicationIntent: ['Application Intent'],
  'Asynchronous Processing': ['Async'],
  AttachDBFilename: ['Extended Properties', 'Initial File Name'],
  'Attestation Protocol': [],
  Authentication: [],
  'Column Encryption Setting': ['ColumnEncryption'],
  'Command Timeout': [],
  'Connection Idle Timeout': [],
  'Connection Lifetime': ['Load Balance Timeout'],
  'Connection Reset': [],
  'Connection Timeout': ['Connect Timeout', 'Timeout', 'ConnectTimeout'],
  ConnectRetryCount: ['Connect Retry Count'],
  ConnectRetryInterval: ['Connect Retry Interval'],
  'Context Connection': [],
  'Current Language': ['Language'],
  'Data Source': ['Addr', 'Address', 'Server', 'Network Address'],
  'Enclave Attestation Url': [],
  Encrypt: [],
  Enlist: [],
  'Failover Partner': ['FailoverPartner'],
  'Failover Partner SPN': ['FailoverPartnerSPN'],
  HostNameInCertificate: ['Host Name In Certificate'],
  'Initial Catalog': ['Database'],
  'Integrated Security': ['Trusted_Connection'],
  IPAddressPreference: ['IP Address Preference'],
  'Max Pool Size': [],
  'Min Pool Size': [],
  MultipleActiveResultSets: ['Multiple Active Result Sets'],
  MultiSubnetFailover: ['Multi Subnet Failover'],
  'Network Library': ['Network', 'Net'],
  'Packet Size': ['PacketSize'],
  Password: ['PWD'],
  'Persist Security Info': ['PersistSecurityInfo'],
  PoolBlockingPeriod: ['Pool Blocking Period'],
  Pooling: [],
  Replication: [],
  ServerCertificate: ['Server Certificate'],
  'Server SPN': ['ServerSPN'],
  'Transaction Binding': [],
  TransparentNetworkIPResolution: ['Transparent Network IP Resolution'],
  TrustServerCertificate: ['Trust Server Certificate'],
  'Type System Version': [],
  'User ID': ['UID', 'User'],
  'User Instance': [],
  'Workstation ID': ['WSID', 'WorkstationID'],

  // node-mssql
  'Client Id': [],
  'Client Secret': [],
  'MSI Endpoint': [],
  'MSI Secret': [],
  ParseJSON: [],
  'Request Timeout': [],
  Stream: [],
  'Tenant Id': [],
  Token: [],
  UseUTC: [],

  // Other drivers. They are listed so that a warning can name them.
  Driver: [],
  DSN: [],
  Port: [],
  Provider: [],
} satisfies Record<string, string[]>;

export type Keyword = keyof typeof synonyms;

export interface Spelling {
  keyword: Keyword;
  /** Our text and never the user's, so it is safe to show. */
  name: string;
  /** The lowest wins among synonyms. */
  rank: number;
}

export const spellings: Spelling[] = (Object.keys(synonyms) as Keyword[]).flatMap((keyword) =>
  [keyword, ...synonyms[keyword]].map((name, rank) => ({ keyword, name, rank })),
);

export function findSpelling(lowerCaseName: string): Spelling | undefined {
  return spellings.find(({ name }) => name.toLowerCase() === lowerCaseName);
}

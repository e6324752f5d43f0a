import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from '../../support/folders.js';
import { Storage } from '../drive/storage.js';
import { probeManagedIdentity } from './identity.js';

/** A setting that is no longer read would let its wrong value pass. */
const wrongValues = {
  SQL_CONNECTION_STRING: 'nonsense',
  SQL_POOL_SIZE: 'many',
  AzureWebJobsStorage: 'nonsense',
  AzureWebJobsStorage__accountName: 'Not A Name',
  AzureWebJobsStorage__blobServiceUri: 'nonsense',
  AzureWebJobsStorage__queueServiceUri: 'nonsense',
  STORAGE_PREFIX: 'Not A Name',
  EVENTS_QUEUE: 'Not A Name',
  RECONCILE_SCHEDULE: 'often',
  RETENTION_DAYS: 'many',
  CHUNK_ROWS: 'many',
  IMPORT_LANES: 'many',
  SQL_TIME_ZONE: '???',
  CATALOG_MAPPING: 'no-such-file.json',
  PHOTO_BASE_URL: 'nonsense',
  PHOTO_HOSTS: 'not a host',
  UPLOAD_DISK_MB: 'many',
  UPLOAD_MEMORY_MB: 'many',
};

/** The ends of each range, which must stay allowed. */
const extremes = {
  lowest: {
    SQL_POOL_SIZE: '1',
    STORAGE_PREFIX: 'abc',
    RECONCILE_SCHEDULE: '* * * * *',
    RETENTION_DAYS: '0.01',
    CHUNK_ROWS: '1',
    IMPORT_LANES: '1',
  },
  highest: {
    SQL_POOL_SIZE: '200',
    STORAGE_PREFIX: 'p'.repeat(40),
    EVENTS_QUEUE: 'e'.repeat(63),
    RETENTION_DAYS: '36500',
    CHUNK_ROWS: '4000',
    IMPORT_LANES: '32',
  },
};

/** These take any value, so their probes look at the effect. */
const probedByEffect = ['SQLITE_PATH', 'AzureWebJobsStorage__clientId'];

/** The settings in the manual's table. */
export function documentedSettings(manual) {
  const [section] = /^## Settings$[^]*?(?=^## )/m.exec(manual);
  return [...section.matchAll(/^\| `([A-Z]\w+)`/gm)].map(([, name]) => name);
}

export function isProbed(name) {
  return name in wrongValues || probedByEffect.includes(name);
}

export async function probeSettings(build, server) {
  const SQLITE_PATH = join(newFolder(), 'elsewhere.db');
  await build.run(['migrate'], { environment: { SQLITE_PATH } });
  // A connection string outranks an account's name, so no wrong name is ever looked up.
  const working = { SQLITE_PATH, AzureWebJobsStorage: server.storage };
  const doctor = (settings) => build.run(['doctor', '--json'], { environment: { ...working, ...settings } });

  const accepted = {};
  for (const [name, settings] of Object.entries(extremes))
    accepted[name] = (await doctor(settings)).code === 0;

  const storage = new Storage(server.storage, 'catalog');
  const asSet = (names) => Object.fromEntries(names.map((name) => [`catalog-${name}`, true]));
  return {
    refusedByName: await findRefused(doctor),
    accepted,
    honoured: { SQLITE_PATH: existsSync(SQLITE_PATH), ...(await probeManagedIdentity(build)) },
    containers: asSet(await storage.containerNames()),
    queues: asSet(await storage.queueNames()),
    dataFolder: {
      'catalog.db': existsSync(join(server.data, 'catalog.db')),
      azurite: existsSync(join(server.data, 'azurite')),
    },
  };
}

/** Starts with every value wrong, and mends those that `doctor` names until it names no more. */
async function findRefused(doctor) {
  const stillWrong = { ...wrongValues };
  let named;
  do {
    const { checks } = JSON.parse((await doctor(stillWrong)).stdout);
    const faults = checks.flatMap(({ findings }) => findings).filter(({ code }) => code === 'bad_setting');
    const words = faults.flatMap(({ message }) => message.split(/\W+/));
    named = Object.keys(stillWrong).filter((name) => words.includes(name));
    for (const name of named) delete stillWrong[name];
  } while (named.length > 0 && Object.keys(stillWrong).length > 0);
  return Object.fromEntries(Object.keys(wrongValues).map((name) => [name, !(name in stillWrong)]));
}

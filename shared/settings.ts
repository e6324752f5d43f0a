import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CronPattern } from 'croner';
import { z } from 'zod';
import type { Finding } from './database/finding.js';
import type { Tenancy } from './database/migration.js';
import { readConnectionString } from './database/sqlserver/connection-string/read.js';
import type { ConnectionString } from './database/sqlserver/connection-string/read.js';
import type { Room } from './files/budget.js';
import { BadHostList, PhotoHosts } from './files/images/fetch/photo-hosts.js';
import { megabyte } from './files/limits.js';
import type { MappingFile } from './mapping/file-schema.js';
import { readMappingFile } from './mapping/read-file.js';
import { packageRoot } from './package-root.js';

export interface SqlServerSettings {
  engine: 'sqlserver';
  connectionString: string;
  poolSize: number;
  /** As `AT TIME ZONE` names it. */
  timeZone?: string;
}

export type DatabaseSettings = (SqlServerSettings | { engine: 'sqlite'; path: string }) & {
  tenancy: Tenancy;
};

export type StorageAccount =
  { connectionString: string } | { blobUrl: string; queueUrl: string; clientId?: string };

export interface Settings {
  database: DatabaseSettings;
  storage: StorageAccount;
  /** Missing for the built-in one. */
  mapping?: MappingFile;
  /** What a photo's blob name is appended to. */
  photoBaseUrl?: string;
  photoHosts: PhotoHosts;
  storagePrefix: string;
  eventsQueue?: string;
  reconcileSchedule: string;
  retentionDays: number;
  chunkRows: number;
  lanes: number;
  uploadRoom: Room;
}

type Environment = Record<string, string | undefined>;

/** Names the setting and never its value, which may hold a password. */
export class SettingsError extends Error {}

function whole(min: number, max: number, fallback: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error }).default(fallback);
}

function storageName(maxLength: number): z.ZodString {
  const error = `must be 3 to ${maxLength} lower-case letters, digits and single hyphens`;
  return z.string().regex(new RegExp(`^(?=.{3,${maxLength}}$)[a-z0-9]+(-[a-z0-9]+)*$`), { error });
}

function isSchedule(text: string): boolean {
  try {
    return /^[\w*/,-]+( +[\w*/,-]+){4,5}$/.test(text) && Boolean(new CronPattern(text));
  } catch {
    return false;
  }
}

const url = z.url({ error: 'must be a URL' }).optional();

const databaseSchema = z.object({
  SQL_CONNECTION_STRING: z.string().optional(),
  SQL_POOL_SIZE: whole(1, 200, 16),
  SQL_TIME_ZONE: z
    .string()
    .trim()
    .regex(/^[A-Za-z][\w .()+/-]{0,127}$/, { error: 'must be a name such as "W. Europe Standard Time"' })
    .optional(),
  SQLITE_PATH: z.string().optional(),
});

const storageSchema = z.object({
  AzureWebJobsStorage: z
    .string()
    .regex(/UseDevelopmentStorage=true|AccountKey=|SharedAccessSignature=/i, {
      error: "must be a storage account's connection string",
    })
    .optional(),
  AzureWebJobsStorage__accountName: z
    .string()
    .regex(/^[a-z0-9]{3,24}$/, { error: "must be a storage account's name" })
    .optional(),
  AzureWebJobsStorage__blobServiceUri: url,
  AzureWebJobsStorage__queueServiceUri: url,
  AzureWebJobsStorage__clientId: z.string().optional(),
});

const retentionError = 'must be a number of days above 0, at most 36500';

const serviceSchema = z.object({
  STORAGE_PREFIX: storageName(40).default('catalog'),
  EVENTS_QUEUE: storageName(63).optional(),
  RECONCILE_SCHEDULE: z
    .string()
    .refine(isSchedule, { error: 'must be an NCRONTAB expression such as "0 */5 * * * *"' })
    .default('0 */5 * * * *'),
  RETENTION_DAYS: z.coerce
    .number({ error: retentionError })
    .positive({ error: retentionError })
    .max(36_500, { error: retentionError })
    .default(30),
  PHOTO_BASE_URL: z
    .string()
    .trim()
    .regex(/^(https?:\/\/[^\s/?#]+|(?=\/))[^\s?#]*$/, {
      error: 'must be a URL, or a path that starts with /',
    })
    .optional(),
  CHUNK_ROWS: whole(1, 4000, 2000),
  IMPORT_LANES: whole(1, 32, 4),
  UPLOAD_DISK_MB: whole(1, 1_000_000, 400),
  UPLOAD_MEMORY_MB: whole(1, 1_000_000, 512),
});

function parse<Output>(schema: z.ZodType<Output>, environment: Environment): Output {
  const present = Object.entries(environment).filter(([, value]) => value?.trim());
  const result = schema.safeParse(Object.fromEntries(present));
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `The setting ${String(path[0])} ${message}.`);
  throw new SettingsError([...new Set(faults)].join(' '));
}

export function describeFinding({ message, remedy }: Finding): string {
  return `${message} ${remedy}`;
}

export function checkConnectionString(text: string, environment: Environment): ConnectionString {
  const connectionString = readConnectionString(text, environment);
  const refusals = connectionString.findings.filter(({ severity }) => severity === 'error');
  if (refusals.length > 0) throw new SettingsError(refusals.map(describeFinding).join(' '));
  return connectionString;
}

/** What is wrong with the settings but does not stop the start. */
export function settingsWarnings(environment: Environment): Finding[] {
  const text = environment.SQL_CONNECTION_STRING;
  if (!text?.trim()) return [];
  return readConnectionString(text, environment).findings.filter(({ severity }) => severity === 'warning');
}

export function readDatabaseSettings(environment: Environment): DatabaseSettings {
  const { SQL_CONNECTION_STRING, SQL_POOL_SIZE, SQL_TIME_ZONE, SQLITE_PATH } = parse(
    databaseSchema,
    environment,
  );
  const tenancy = environment.CATALOG_MAPPING?.trim() ? 'mapped' : 'built-in';
  if (SQL_CONNECTION_STRING) {
    const { pool } = checkConnectionString(SQL_CONNECTION_STRING, environment);
    const poolSize = environment.SQL_POOL_SIZE?.trim() ? SQL_POOL_SIZE : (pool.max ?? SQL_POOL_SIZE);
    return {
      engine: 'sqlserver',
      connectionString: SQL_CONNECTION_STRING,
      poolSize,
      timeZone: SQL_TIME_ZONE,
      tenancy,
    };
  }
  if (SQLITE_PATH) return { engine: 'sqlite', path: SQLITE_PATH, tenancy };
  throw new SettingsError(
    'The setting SQL_CONNECTION_STRING is missing. On a laptop, SQLITE_PATH will also do.',
  );
}

/** Tells one database from another, and holds no secret. */
export function databaseIdentity(settings: DatabaseSettings): unknown[] {
  if (settings.engine === 'sqlite') return [resolve(settings.path)];
  const { address, database } = readConnectionString(settings.connectionString, process.env);
  return [address, database];
}

/** The path is from the app's root or, if there is no such file, from the current folder. */
export function readMapping(environment: Environment): MappingFile | undefined {
  const given = environment.CATALOG_MAPPING?.trim();
  if (!given) return undefined;
  const path = [resolve(packageRoot, given), resolve(given)].find((each) => existsSync(each));
  if (path) return readMappingFile(path);
  throw new SettingsError(
    `The setting CATALOG_MAPPING, or --mapping, names ${given}, and there is no such file.`,
  );
}

export function hasStorageSettings(environment: Environment): boolean {
  return Object.keys(storageSchema.shape).some((name) => environment[name]?.trim());
}

/** The same settings that the Functions host reads for its triggers, so that both use one account. */
function readStorageAccount(environment: Environment): StorageAccount {
  const settings = parse(storageSchema, environment);
  if (settings.AzureWebJobsStorage) return { connectionString: settings.AzureWebJobsStorage };
  const account = settings.AzureWebJobsStorage__accountName;
  const blobUrl =
    settings.AzureWebJobsStorage__blobServiceUri ?? (account && `https://${account}.blob.core.windows.net`);
  const queueUrl =
    settings.AzureWebJobsStorage__queueServiceUri ?? (account && `https://${account}.queue.core.windows.net`);
  if (blobUrl && queueUrl) return { blobUrl, queueUrl, clientId: settings.AzureWebJobsStorage__clientId };
  throw new SettingsError(
    'The setting AzureWebJobsStorage is missing. For a managed identity, set AzureWebJobsStorage__accountName, ' +
      'or both AzureWebJobsStorage__blobServiceUri and AzureWebJobsStorage__queueServiceUri.',
  );
}

function readPhotoHosts({ PHOTO_HOSTS }: Environment): PhotoHosts {
  try {
    return new PhotoHosts(PHOTO_HOSTS);
  } catch (error) {
    throw error instanceof BadHostList
      ? new SettingsError(`The setting PHOTO_HOSTS ${error.message}.`)
      : error;
  }
}

export function readSettings(environment: Environment): Settings {
  const settings = parse(serviceSchema, environment);
  if (
    settings.EVENTS_QUEUE &&
    new RegExp(`^${settings.STORAGE_PREFIX}-(chunks|intake)(-poison)?$`).test(settings.EVENTS_QUEUE)
  ) {
    throw new SettingsError(
      'The setting EVENTS_QUEUE must not name one of the queues that the service reads.',
    );
  }
  return {
    database: readDatabaseSettings(environment),
    storage: readStorageAccount(environment),
    mapping: readMapping(environment),
    photoBaseUrl: settings.PHOTO_BASE_URL?.replace(/\/?$/, '/'),
    photoHosts: readPhotoHosts(environment),
    storagePrefix: settings.STORAGE_PREFIX,
    eventsQueue: settings.EVENTS_QUEUE,
    reconcileSchedule: settings.RECONCILE_SCHEDULE,
    retentionDays: settings.RETENTION_DAYS,
    chunkRows: settings.CHUNK_ROWS,
    lanes: settings.IMPORT_LANES,
    uploadRoom: { disk: settings.UPLOAD_DISK_MB * megabyte, memory: settings.UPLOAD_MEMORY_MB * megabyte },
  };
}

import { withLocalDatabase } from '../../local/data-folder.js';
import type { Catalog } from '../../shared/database/catalog.js';
import { identityColumnsOf, identityFindings } from '../../shared/database/identity-rules.js';
import { schemaFindings } from '../../shared/database/schema-rules.js';
import { warning } from '../../shared/database/finding.js';
import type { Finding } from '../../shared/database/finding.js';
import type { Right } from '../../shared/database/schema.js';
import { grantOf, rightsToUndo } from '../../shared/imports/remove/rights.js';
import type { LiveTables } from '../../shared/mapping/live-table.js';
import { MappingError } from '../../shared/mapping/mapping-error.js';
import type { Model } from '../../shared/mapping/model.js';
import { messageOf } from '../../shared/problem.js';
import { hasStorageSettings, readSettings, settingsWarnings } from '../../shared/settings.js';
import type { Settings } from '../../shared/settings.js';
import { openStorage } from '../../shared/storage/storage.js';
import { resolveModel, withCatalog } from '../database.js';
import type { DatabaseFlags } from '../database.js';
import { exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print, printJson } from '../output.js';

interface Check {
  name: string;
  findings: Finding[];
  /** Why it was not made. */
  skipped?: string;
}

export async function doctor(flags: DatabaseFlags): Promise<ExitCode> {
  const checks = await runChecks(flags);
  const isHealthy = checks.every(({ findings }) => findings.every(({ severity }) => severity !== 'error'));
  if (flags.json) printJson({ ok: isHealthy, checks });
  else print(...checks.flatMap(describe));
  return isHealthy ? exitCodes.ok : exitCodes.findings;
}

async function runChecks(flags: DatabaseFlags): Promise<Check[]> {
  const hasStorage = hasStorageSettings(process.env);
  const warnings = settingsWarnings(process.env);
  let settings: Settings;
  try {
    const emulator = hasStorage ? {} : { AzureWebJobsStorage: 'UseDevelopmentStorage=true' };
    settings = readSettings({ ...withLocalDatabase(flags), ...emulator });
  } catch (error) {
    const refusals = failure('bad_setting', 'Correct the setting, and run doctor again.')(error);
    return [{ name: 'settings', findings: [...refusals, ...warnings] }];
  }

  const storageRemedy =
    'Check AzureWebJobsStorage. An identity needs Storage Blob Data Owner and Storage Queue Data Contributor.';
  const storage: Check = hasStorage
    ? {
        name: 'storage',
        findings: await checkStorage(settings).catch(failure('storage_unreachable', storageRemedy)),
      }
    : {
        name: 'storage',
        findings: [],
        skipped: 'AzureWebJobsStorage is not set, so "serve" starts its own Azurite',
      };
  const databaseRemedy =
    "Check the connection string, the server's firewall, and that the login has a user in the database.";
  const findings = await withCatalog(flags, (catalog) => checkDatabase(catalog, flags, settings), {
    printsWarnings: false,
  }).catch(failure('database_unreachable', databaseRemedy));
  return [{ name: 'settings', findings: warnings }, storage, { name: 'database', findings }];
}

function failure(code: string, remedy: string): (error: unknown) => Finding[] {
  return (error) =>
    error instanceof MappingError
      ? [
          {
            severity: 'error',
            code: 'bad_mapping',
            message: error.message,
            remedy: 'Correct the mapping or the table, and run doctor again.',
          },
        ]
      : [{ severity: 'error', code, message: messageOf(error), remedy }];
}

async function checkStorage(settings: Settings): Promise<Finding[]> {
  const storage = await openStorage(settings);
  await storage.prepare();
  await storage.blobs.put('doctor-probe', Buffer.alloc(0));
  await storage.blobs.delete('doctor-probe');
  return [];
}

async function checkDatabase(catalog: Catalog, flags: DatabaseFlags, settings: Settings): Promise<Finding[]> {
  const schema = await catalog.describe();
  const model = await resolveModel(flags, { readTables: () => Promise.resolve(schema) });
  const findings = [...schemaFindings(schema, model), ...photoFindings(model, settings)];
  const lacksTables = findings.some(({ code }) =>
    ['missing_table', 'missing_column', 'pending_migration', 'unnamed_database'].includes(code),
  );
  // On a database that is not ready, the identity query may name a table that is not there.
  const identities = await catalog.readIdentities(identityColumnsOf(model)).catch((error: unknown) => {
    if (lacksTables) return [];
    throw error;
  });
  for (const { code, message, remedy } of identities.flatMap(identityFindings)) {
    findings.push({ severity: code === 'identity_behind' ? 'error' : 'warning', code, message, remedy });
  }
  if (!lacksTables) findings.push(...(await grantFindings(catalog, model, schema)));
  if (!process.env.SQL_TIME_ZONE) return findings;
  const zoneRemedy = 'Set SQL_TIME_ZONE to a name in sys.time_zone_info, such as "W. Europe Standard Time".';
  const zoneFindings = await catalog
    .toUtc([new Date().toISOString()])
    .then(() => [], failure('unknown_time_zone', zoneRemedy));
  return [...findings, ...zoneFindings];
}

/** Warnings, since inserts and upserts work without these grants. */
async function grantFindings(catalog: Catalog, model: Model, live: LiveTables): Promise<Finding[]> {
  const { toRemove, toKeepKeys } = rightsToUndo(model, live);
  async function check(rights: Right[], code: string, message: string): Promise<Finding[]> {
    const grants = (await catalog.lacking(rights)).map((right) => `GRANT ${grantOf(right)} TO [<user>];`);
    return grants.length > 0 ? [warning(code, message, grants.join(' '))] : [];
  }
  return [
    ...(await check(toRemove, 'no_delete_grant', 'This login lacks grants that deletes and undos need.')),
    ...(await check(
      toKeepKeys,
      'no_identity_grant',
      'This login may not use IDENTITY_INSERT, so an undo brings deleted rows back under new IDs.',
    )),
  ];
}

function photoFindings({ photos }: Model, { photoBaseUrl, storagePrefix }: Settings): Finding[] {
  if (!photos?.parts.has('url') || photoBaseUrl) return [];
  const message = `PHOTO_BASE_URL is not set, so uploaded photos get the URL of the private container ${storagePrefix}-photos.`;
  return [
    {
      severity: 'warning',
      code: 'no_photo_base_url',
      message,
      remedy: 'Set it to the address under which your site serves that container.',
    },
  ];
}

function describe({ name, findings, skipped }: Check): string[] {
  if (findings.length === 0) return [skipped ? `skipped  ${name}: ${skipped}` : `ok       ${name}`];
  return findings.flatMap(({ severity, message, remedy }) => [
    `${severity.padEnd(8)} ${name}: ${message}`,
    `         → ${remedy}`,
  ]);
}

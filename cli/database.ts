import { requireSqliteFile, withLocalDatabase } from '../local/data-folder.js';
import type { LocalFlags } from '../local/data-folder.js';
import type { Catalog } from '../shared/database/catalog.js';
import { openCatalog } from '../shared/database/open-catalog.js';
import type { SchemaAccess } from '../shared/database/schema.js';
import { builtInModel } from '../shared/mapping/built-in/model.js';
import type { Model } from '../shared/mapping/model.js';
import { resolveMapping } from '../shared/mapping/resolve/resolve.js';
import { describeFinding, readDatabaseSettings, readMapping, settingsWarnings } from '../shared/settings.js';

export interface DatabaseFlags extends LocalFlags {
  json?: boolean;
}

/** Opens the database that `serve` would use with the same settings and flags. */
export async function withCatalog<Result>(
  flags: DatabaseFlags,
  use: (catalog: Catalog) => Promise<Result>,
  { mayCreate = false, printsWarnings = true } = {},
): Promise<Result> {
  const environment = withLocalDatabase(flags);
  const settings = readDatabaseSettings(environment);
  if (printsWarnings) {
    for (const warning of settingsWarnings(environment)) console.warn(describeFinding(warning));
  }
  if (settings.engine === 'sqlite' && !mayCreate)
    requireSqliteFile(
      settings.path,
      'Set SQL_CONNECTION_STRING, --sqlite or --data, or run: catalog-ingest migrate',
    );
  const catalog = await openCatalog(settings);
  return use(catalog).finally(() => catalog.close());
}

/** The mapping that `serve` would use, resolved against the tables as they are. */
export async function resolveModel(
  flags: DatabaseFlags,
  schema: Pick<SchemaAccess, 'readTables'>,
): Promise<Model> {
  const file = readMapping(withLocalDatabase(flags));
  return file ? resolveMapping({ file, live: await schema.readTables() }) : builtInModel;
}

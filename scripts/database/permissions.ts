import { openCatalog } from '../../shared/database/open-catalog.js';
import { grantOf, rightsToUndo } from '../../shared/imports/remove/rights.js';
import { builtInFile } from '../../shared/mapping/built-in/mapping.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { builtInTables } from '../../shared/mapping/built-in/tables.js';
import type { MappingFile } from '../../shared/mapping/file-schema.js';
import { grantsFor } from '../../shared/mapping/grants.js';
import type { LiveTables } from '../../shared/mapping/live-table.js';
import { resolveMapping } from '../../shared/mapping/resolve/resolve.js';

async function readTables(connectionString: string): Promise<LiveTables> {
  const catalog = await openCatalog({
    engine: 'sqlserver',
    connectionString,
    poolSize: 1,
    tenancy: 'mapped',
  });
  return catalog.readTables().finally(() => catalog.close());
}

/** What inserts and upserts need once the database is migrated. Throws if the mapping does not fit the tables. */
export async function permissionsFor(
  file: MappingFile | undefined,
  connectionString: string,
): Promise<string[]> {
  if (!file) return grantsFor(builtInFile, { engine: 'sqlserver', tables: builtInTables });

  const live = await readTables(connectionString);
  // The grants would pass over a misspelt table, and the app would then not start.
  resolveMapping({ file, live });
  return grantsFor(file, live);
}

/** What deletes and undos need besides, by the migrated tables. ALTER, which keeps old IDs, allows too much to give unasked. */
export async function undoPermissionsFor(
  file: MappingFile | undefined,
  connectionString: string,
): Promise<string[]> {
  const live = await readTables(connectionString);
  return rightsToUndo(file ? resolveMapping({ file, live }) : builtInModel, live).toRemove.map(grantOf);
}

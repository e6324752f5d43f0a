import { openCatalog } from '../../shared/database/open-catalog.js';
import { builtInFile } from '../../shared/mapping/built-in/mapping.js';
import { builtInTables } from '../../shared/mapping/built-in/tables.js';
import type { MappingFile } from '../../shared/mapping/file-schema.js';
import { grantsFor } from '../../shared/mapping/grants.js';
import { resolveMapping } from '../../shared/mapping/resolve/resolve.js';

/** All that the app needs once the database is migrated. Throws if the mapping does not fit the tables. */
export async function permissionsFor(
  file: MappingFile | undefined,
  connectionString: string,
): Promise<string[]> {
  if (!file) return grantsFor(builtInFile, { engine: 'sqlserver', tables: builtInTables });

  const catalog = await openCatalog({
    engine: 'sqlserver',
    connectionString,
    poolSize: 1,
    tenancy: 'mapped',
  });
  const live = await catalog.readTables().finally(() => catalog.close());
  // The grants would pass over a misspelt table, and the app would then not start.
  resolveMapping({ file, live });
  return grantsFor(file, live);
}

import { withLocalDatabase } from '../../local/data-folder.js';
import { withCatalog } from '../database.js';
import type { DatabaseFlags } from '../database.js';
import { exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print, printJson } from '../output.js';

export async function migrate(flags: DatabaseFlags & { print?: boolean; engine: string }): Promise<ExitCode> {
  if (flags.print) {
    const { migrationScript } = await (flags.engine === 'sqlite'
      ? import('../../shared/database/sqlite/migrate.js')
      : import('../../shared/database/sqlserver/migrate.js'));
    console.log(migrationScript(withLocalDatabase(flags).CATALOG_MAPPING?.trim() ? 'mapped' : 'built-in'));
    return exitCodes.ok;
  }
  const applied = await withCatalog(flags, (catalog) => catalog.migrate(), { mayCreate: true });
  if (flags.json) printJson({ applied });
  else print(...applied.map((name) => `Applied ${name}.`), 'The database is up to date.');
  return exitCodes.ok;
}

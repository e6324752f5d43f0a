import type { DatabaseSettings } from '../settings.js';
import type { Catalog } from './catalog.js';

/** Connects on first use. Engines load on demand: the deployed package has no SQLite, and a laptop needs no driver. */
export async function openCatalog(settings: DatabaseSettings): Promise<Catalog> {
  if (settings.engine === 'sqlserver') {
    const { sqlServerCatalog } = await import('./sqlserver/sqlserver-catalog.js');
    return sqlServerCatalog(settings, settings.tenancy);
  }
  const { sqliteCatalog } = await import('./sqlite/sqlite-catalog.js');
  return sqliteCatalog(settings.path, settings.tenancy);
}

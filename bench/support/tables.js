import { openCatalog } from '../../dist/shared/database/open-catalog.js';
import { readDatabaseSettings } from '../../dist/shared/settings.js';
import { subcategories } from './rows.js';

/** The service's own database code, on one connection. */
export function connectCatalog(database) {
  return openCatalog(readDatabaseSettings({ ...database.environment, SQL_POOL_SIZE: '1' }));
}

/** New tables for each run, with the categories in place. Returns their IDs, which the peers get for free. */
export async function resetTables(database, catalog) {
  await database.dropAll();
  await catalog.migrate();
  await database.sql("INSERT INTO Production.ProductCategory (Name) VALUES ('Parts')");
  const values = subcategories.map((name) => `(1, '${name}')`).join();
  await database.sql(`INSERT INTO Production.ProductSubcategory (ProductCategoryID, Name) VALUES ${values}`);
  const stored = await database.sql(
    'SELECT ProductSubcategoryID AS id, Name AS name FROM Production.ProductSubcategory',
  );
  return new Map(stored.map(({ id, name }) => [name, id]));
}

import type { ChangeSet } from '../change-set.js';
import { jsonRows, jsonValues, storedText } from './json-rows.js';
import { combine, tsql } from './statements.js';
import type { Statement } from './statements.js';

/**
 * Finds or creates categories, subcategories, models and locations. When two transactions create the same
 * name, the unique index stops the second, and its next try finds the row. Sorting avoids deadlocks between them.
 */
export function writeNamed({ subcategories, models, locations }: ChangeSet): Statement {
  const categories = [...new Set(subcategories.map(({ category }) => category))];
  return combine([
    categories.length > 0 && createMissing('ProductCategory', 'categories', categories, storedText),
    subcategories.length > 0 && createSubcategories(subcategories),
    models.length > 0 && createMissing('ProductModel', 'models', models),
    locations.length > 0 && createMissing('Location', 'locations', locations),
  ]);
}

function createMissing(table: string, parameter: string, names: string[], type = 'nvarchar(50)'): Statement {
  return tsql`
      INSERT INTO Production.${table} (Name)
      SELECT DISTINCT j.Name
      FROM ${jsonValues(parameter, 'Name', type, names)} AS j
      WHERE NOT EXISTS (SELECT 1 FROM Production.${table} AS t WHERE t.Name = j.Name)
      ORDER BY j.Name;`;
}

/** A name that another category has just taken is inserted all the same, so that the unique index objects. */
function createSubcategories(subcategories: ChangeSet['subcategories']): Statement {
  const rows = subcategories.map(({ name, category }) => [name, category]);
  return tsql`
      INSERT INTO Production.ProductSubcategory (ProductCategoryID, Name)
      SELECT DISTINCT c.ProductCategoryID, j.Name
      FROM ${jsonRows('subcategories', { Name: 'nvarchar(50)', Category: storedText }, rows)} AS j
      JOIN Production.ProductCategory AS c ON c.Name = j.Category
      WHERE NOT EXISTS (
        SELECT 1 FROM Production.ProductSubcategory AS s
        WHERE s.Name = j.Name AND s.ProductCategoryID = c.ProductCategoryID
      )
      ORDER BY j.Name;`;
}

import { fold } from '../../values/fold.js';
import { CatalogError } from '../catalog-error.js';
import type { ChangeSet } from '../change-set.js';
import { foldedForm, keyOf } from './database.js';
import type { Database } from './database.js';

/** The ID of the row in `table` whose folded name is `key`. The `+` lets the expression index be used. */
export function idByName(table: string, key: string): string {
  return `(SELECT n.${table}ID FROM ${table} AS n WHERE ${keyOf('n', 'Name')} = +(${key}))`;
}

function nameCells(name: string): unknown[] {
  return [name, foldedForm(name), fold(name)];
}

/** Finds or creates categories, subcategories, models and locations. */
export function writeNamed(db: Database, { subcategories, models, locations }: ChangeSet): void {
  createMissing(
    db,
    'ProductCategory',
    subcategories.map(({ category }) => category),
  );
  createMissing(db, 'ProductModel', models);
  createMissing(db, 'Location', locations);
  // A name that another category has just taken is inserted all the same, so that the unique index objects.
  db.runOver(
    `INSERT INTO ProductSubcategory (Name, FoldedName, ProductCategoryID)
     SELECT j.value->>0, j.value->>1, ${idByName('ProductCategory', 'j.value->>3')} FROM json_each(?) AS j
     WHERE NOT EXISTS (
       SELECT 1 FROM ProductSubcategory AS s
       WHERE ${keyOf('s', 'Name')} = j.value->>2 AND s.ProductCategoryID = ${idByName('ProductCategory', 'j.value->>3')}
     )`,
    subcategories.map(({ name, category }) => [...nameCells(name), fold(category)]),
  );
  requireFound(db, 'ProductModel', models);
  requireFound(
    db,
    'ProductSubcategory',
    subcategories.map(({ name }) => name),
  );
}

/** A trigger can rename a new row or keep it out. The product would then get NULL for its ID. */
function requireFound(db: Database, table: string, names: string[]): void {
  if (names.length === 0) return;
  const missing = db.all(
    `SELECT 1 FROM json_each(?) AS j WHERE ${idByName(table, 'j.value')} IS NULL`,
    JSON.stringify(names.map(fold)),
  );
  if (missing.length > 0) throw new CatalogError('refused', `A name was not found in ${table}.`);
}

function createMissing(db: Database, table: string, names: string[]): void {
  db.runOver(
    `INSERT INTO ${table} (Name, FoldedName)
     SELECT j.value->>0, j.value->>1 FROM json_each(?) AS j
     WHERE ${idByName(table, 'j.value->>2')} IS NULL
     GROUP BY j.value->>2 ORDER BY min(j.key)`,
    names.map(nameCells),
  );
}

import type { Migration } from '../../migration.js';

const modifiedDate = "ModifiedDate TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))";
const rowguid = `rowguid TEXT NOT NULL DEFAULT (lower(
    hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) || '-a' ||
    substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6))
  ))`;

/** A unique index that ignores letter case. The trigger drops a folded form that plain SQL has made stale. */
function uniqueIgnoringCase(table: string, column: string): string {
  return `CREATE UNIQUE INDEX IF NOT EXISTS AK_${table}_${column} ON ${table} (coalesce(Folded${column}, lower(${column})));
CREATE TRIGGER IF NOT EXISTS ingest_${table}_${column}_renamed AFTER UPDATE OF ${column} ON ${table}
WHEN new.${column} <> old.${column} AND new.Folded${column} = old.Folded${column} AND new.ModifiedDate = old.ModifiedDate
BEGIN UPDATE ${table} SET Folded${column} = NULL WHERE rowid = new.rowid; END;`;
}

/** AdventureWorks' product tables. Decimals are text, so that no digit passes through a float. */
export const productionTables: Migration = {
  number: 1,
  name: 'production tables',
  sql: `
CREATE TABLE IF NOT EXISTS UnitMeasure (
  UnitMeasureCode TEXT NOT NULL PRIMARY KEY,
  Name TEXT NOT NULL,
  ${modifiedDate}
);
INSERT OR IGNORE INTO UnitMeasure (UnitMeasureCode, Name) VALUES
  ('CM', 'Centimeter'), ('MM', 'Millimeter'), ('M', 'Meter'), ('IN', 'Inch'),
  ('G', 'Gram'), ('KG', 'Kilogram'), ('MG', 'Milligram'), ('LB', 'US pound'), ('OZ', 'Ounce'),
  ('L', 'Liter'), ('ML', 'Milliliter'), ('EA', 'Each');

CREATE TABLE IF NOT EXISTS ProductCategory (
  ProductCategoryID INTEGER PRIMARY KEY AUTOINCREMENT,
  Name TEXT NOT NULL,
  FoldedName TEXT,
  ${rowguid},
  ${modifiedDate}
);
${uniqueIgnoringCase('ProductCategory', 'Name')}

CREATE TABLE IF NOT EXISTS ProductSubcategory (
  ProductSubcategoryID INTEGER PRIMARY KEY AUTOINCREMENT,
  ProductCategoryID INTEGER NOT NULL REFERENCES ProductCategory,
  Name TEXT NOT NULL,
  FoldedName TEXT,
  ${rowguid},
  ${modifiedDate}
);
${uniqueIgnoringCase('ProductSubcategory', 'Name')}

CREATE TABLE IF NOT EXISTS ProductModel (
  ProductModelID INTEGER PRIMARY KEY AUTOINCREMENT,
  Name TEXT NOT NULL,
  FoldedName TEXT,
  ${rowguid},
  ${modifiedDate}
);
${uniqueIgnoringCase('ProductModel', 'Name')}

CREATE TABLE IF NOT EXISTS Product (
  ProductID INTEGER PRIMARY KEY AUTOINCREMENT,
  Name TEXT NOT NULL,
  FoldedName TEXT,
  ProductNumber TEXT NOT NULL,
  FoldedProductNumber TEXT,
  MakeFlag INTEGER NOT NULL DEFAULT 1,
  FinishedGoodsFlag INTEGER NOT NULL DEFAULT 1,
  Color TEXT,
  SafetyStockLevel INTEGER NOT NULL CHECK (SafetyStockLevel > 0),
  ReorderPoint INTEGER NOT NULL CHECK (ReorderPoint > 0),
  StandardCost TEXT NOT NULL CHECK (StandardCost + 0 >= 0),
  ListPrice TEXT NOT NULL CHECK (ListPrice + 0 >= 0),
  Size TEXT,
  SizeUnitMeasureCode TEXT REFERENCES UnitMeasure,
  WeightUnitMeasureCode TEXT REFERENCES UnitMeasure,
  Weight TEXT CHECK (Weight + 0 > 0),
  DaysToManufacture INTEGER NOT NULL CHECK (DaysToManufacture >= 0),
  ProductLine TEXT CHECK (ProductLine IN ('S', 'T', 'M', 'R')),
  Class TEXT CHECK (Class IN ('L', 'M', 'H')),
  Style TEXT CHECK (Style IN ('W', 'M', 'U')),
  ProductSubcategoryID INTEGER REFERENCES ProductSubcategory,
  ProductModelID INTEGER REFERENCES ProductModel,
  SellStartDate TEXT NOT NULL,
  SellEndDate TEXT CHECK (SellEndDate >= SellStartDate),
  DiscontinuedDate TEXT,
  ${rowguid},
  ${modifiedDate}
);
-- In SQL Server's order, last bytes first, so that an import adds to the index's end rather than to every page.
CREATE UNIQUE INDEX IF NOT EXISTS AK_Product_rowguid
  ON Product (substr(rowguid, 25) || substr(rowguid, 5, 20) || substr(rowguid, 3, 2) || substr(rowguid, 1, 2));
${uniqueIgnoringCase('Product', 'Name')}
${uniqueIgnoringCase('Product', 'ProductNumber')}

-- The images come last, so that reading the other columns need not walk their pages.
CREATE TABLE IF NOT EXISTS ProductPhoto (
  ProductPhotoID INTEGER PRIMARY KEY AUTOINCREMENT,
  ThumbnailPhotoFileName TEXT,
  LargePhotoFileName TEXT,
  ${modifiedDate},
  ThumbNailPhoto BLOB,
  LargePhoto BLOB
);

CREATE TABLE IF NOT EXISTS ProductProductPhoto (
  ProductID INTEGER NOT NULL REFERENCES Product,
  ProductPhotoID INTEGER NOT NULL REFERENCES ProductPhoto,
  "Primary" INTEGER NOT NULL DEFAULT 0,
  ${modifiedDate},
  PRIMARY KEY (ProductID, ProductPhotoID)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS IX_ProductProductPhoto_ProductPhotoID ON ProductProductPhoto (ProductPhotoID);

CREATE TABLE IF NOT EXISTS Location (
  LocationID INTEGER PRIMARY KEY AUTOINCREMENT,
  Name TEXT NOT NULL,
  FoldedName TEXT,
  CostRate TEXT NOT NULL DEFAULT '0.0000',
  Availability TEXT NOT NULL DEFAULT '0.00',
  ${modifiedDate}
);
${uniqueIgnoringCase('Location', 'Name')}

CREATE TABLE IF NOT EXISTS ProductInventory (
  ProductID INTEGER NOT NULL REFERENCES Product,
  LocationID INTEGER NOT NULL REFERENCES Location,
  Shelf TEXT NOT NULL CHECK (Shelf GLOB '[A-Za-z]' OR Shelf = 'N/A'),
  Bin INTEGER NOT NULL CHECK (Bin BETWEEN 0 AND 100),
  Quantity INTEGER NOT NULL DEFAULT 0,
  ${rowguid},
  ${modifiedDate},
  PRIMARY KEY (ProductID, LocationID)
) WITHOUT ROWID;
`,
};

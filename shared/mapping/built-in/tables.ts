import type { LiveColumn, LiveTable } from '../live-table.js';

type Traits = Partial<LiveColumn>;

const nullable: Traits = { isNullable: true };
const filled: Traits = { hasDefault: true };
const identity: Traits = { identity: 'ascending' };

function column(name: string, type: string, traits?: Traits): LiveColumn {
  return { name, type, isNullable: false, hasDefault: false, ...traits };
}

/** Unique whatever its letter case. On SQLite that takes a second column. */
function uniqueText(name: string, length: number): LiveColumn {
  return column(name, `nvarchar(${length})`, { foldedIn: `Folded${name}` });
}

function table(name: string, primaryKey: string[], columns: LiveColumn[]): LiveTable {
  const unique = [primaryKey, ...columns.filter(({ foldedIn }) => foldedIn).map((each) => [each.name])];
  return { schema: 'Production', name, columns, primaryKey, unique, foreignKeys: [] };
}

function namedTable(name: string, keyType = 'int', others: LiveColumn[] = []): LiveTable {
  return table(
    name,
    [`${name}ID`],
    [column(`${name}ID`, keyType, identity), uniqueText('Name', 50), ...others],
  );
}

/**
 * What the built-in mapping needs of the tables that the first migration makes. Declaring them lets a first start
 * accept uploads with no database, and gives both engines the same rules. `doctor` holds the live ones against them.
 */
export const builtInTables: LiveTable[] = [
  namedTable('Product', 'int', [
    uniqueText('ProductNumber', 25),
    column('ListPrice', 'money'),
    column('StandardCost', 'money'),
    column('Color', 'nvarchar(15)', nullable),
    column('Size', 'nvarchar(5)', nullable),
    column('SizeUnitMeasureCode', 'nchar(3)', nullable),
    column('Weight', 'decimal(8,2)', nullable),
    column('WeightUnitMeasureCode', 'nchar(3)', nullable),
    column('SafetyStockLevel', 'smallint'),
    column('ReorderPoint', 'smallint'),
    column('DaysToManufacture', 'int'),
    column('MakeFlag', 'bit'),
    column('FinishedGoodsFlag', 'bit'),
    column('ProductLine', 'nchar(2)', nullable),
    column('Class', 'nchar(2)', nullable),
    column('Style', 'nchar(2)', nullable),
    column('SellStartDate', 'datetime'),
    column('SellEndDate', 'datetime', nullable),
    column('DiscontinuedDate', 'datetime', nullable),
    column('ProductSubcategoryID', 'int', nullable),
    column('ProductModelID', 'int', nullable),
    column('rowguid', 'uniqueidentifier'),
    column('ModifiedDate', 'datetime', filled),
  ]),
  table(
    'ProductPhoto',
    ['ProductPhotoID'],
    [
      column('ProductPhotoID', 'int', identity),
      column('ThumbNailPhoto', 'varbinary(max)'),
      column('ThumbnailPhotoFileName', 'nvarchar(50)'),
      column('LargePhoto', 'varbinary(max)'),
      column('LargePhotoFileName', 'nvarchar(50)'),
    ],
  ),
  table(
    'ProductProductPhoto',
    ['ProductID', 'ProductPhotoID'],
    [
      column('ProductID', 'int'),
      column('ProductPhotoID', 'int'),
      column('Primary', 'bit'),
      column('ModifiedDate', 'datetime'),
    ],
  ),
  namedTable('ProductCategory'),
  namedTable('ProductSubcategory', 'int', [column('ProductCategoryID', 'int')]),
  namedTable('ProductModel'),
  namedTable('Location', 'smallint'),
  table(
    'ProductInventory',
    ['ProductID', 'LocationID'],
    [
      column('ProductID', 'int'),
      column('LocationID', 'smallint'),
      column('Shelf', 'nvarchar(10)'),
      column('Bin', 'tinyint'),
      column('Quantity', 'smallint'),
      column('ModifiedDate', 'datetime', filled),
    ],
  ),
  table('UnitMeasure', ['UnitMeasureCode'], [column('UnitMeasureCode', 'nchar(3)')]),
];
